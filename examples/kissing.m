(* Delsarte's bound on the kissing number in 8 dimensions: the optimum is -240.

   Let f = z0 C0 + ... + z6 C6, with the Gegenbauer polynomials C(k, 3, t). If z0 = 1, every z is at
   least 0, and f(t) <= 0 for -1 <= t <= 1/2, then at most f(1) unit spheres touch a given one.
   The program maximises -f(1). With t = (x - 2) / (2 + 2x), the first matrix is -(2 + 2x)^6 f(t). *)
SDP[
  {-1, -6, -21, -56, -126, -252, -462},
  {1, 0, 0, 0, 0, 0, 0},
  {
    PositiveMatrixWithPrefactor[DampedRational[1, {}, 0.5, x], {{{
      -64 - 384*x - 960*x^2 - 1280*x^3 - 960*x^4 - 384*x^5 - 64*x^6,
      384 + 1728*x + 2880*x^2 + 1920*x^3 - 576*x^5 - 192*x^6,
      -1344 - 3456*x - 576*x^2 + 5376*x^3 + 5184*x^4 + 1152*x^5 - 192*x^6,
      3584 + 768*x - 15360*x^2 - 14720*x^3 + 1920*x^4 + 4224*x^5 + 128*x^6,
      -8064 + 20736*x + 34560*x^2 - 23040*x^3 - 25920*x^4 + 3456*x^5 + 576*x^6,
      16128 - 93312*x + 51840*x^2 + 115200*x^3 - 51840*x^4 - 5184*x^5 + 576*x^6,
      -29568 + 278784*x - 633600*x^2 + 376320*x^3 - 2880*x^4 - 14976*x^5 - 192*x^6}}}],
    PositiveMatrixWithPrefactor[1, {{{0, 1, 0, 0, 0, 0, 0}}}],
    PositiveMatrixWithPrefactor[1, {{{0, 0, 1, 0, 0, 0, 0}}}],
    PositiveMatrixWithPrefactor[1, {{{0, 0, 0, 1, 0, 0, 0}}}],
    PositiveMatrixWithPrefactor[1, {{{0, 0, 0, 0, 1, 0, 0}}}],
    PositiveMatrixWithPrefactor[1, {{{0, 0, 0, 0, 0, 1, 0}}}],
    PositiveMatrixWithPrefactor[1, {{{0, 0, 0, 0, 0, 0, 1}}}]
  }
]
