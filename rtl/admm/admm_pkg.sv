package admm_pkg;

  typedef enum logic [2:0] {Reflect, TakeRhs, Forward, TakeDual, Backward, Test, Advance} pass_e;

  // The quarters of the vector memory.
  typedef enum logic [1:0] {VectorS, VectorB, VectorV, VectorG} vector_e;

endpackage
