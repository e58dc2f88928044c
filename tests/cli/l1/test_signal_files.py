import numpy as np
import pytest
import scipy.fft
import scipy.io
from harness import refusal, summary
from recovery_problems import planted, saved, solved


def complex_problem():
    real, _, x = planted(30, 70, 4)
    a = real + 1j * planted(30, 70, 4, seed=2)[0]
    x = x * np.exp(1j * np.arange(70))
    return a, a @ x, x


def test_complex_files(tmp_path):
    a, b, x = complex_problem()
    dual = tmp_path / "y.csv"
    report, got = solved("bp", *saved(tmp_path, a=a, b=b), "--dual-output", dual)
    y = np.loadtxt(dual, dtype=complex)
    assert got == pytest.approx(x, abs=1e-7) and report["nonzeros"] == 4
    assert np.vdot(b, y).real / np.abs(a.conj().T @ y).max() == pytest.approx(np.abs(x).sum())
    scipy.io.mmwrite(tmp_path / "a.mtx", scipy.sparse.coo_array(a))
    np.savetxt(tmp_path / "b.csv", np.column_stack([b, 1j * a[:, 3]]), delimiter=",")
    report, got = solved("bp", tmp_path / "a.mtx", tmp_path / "b.csv")
    assert got == pytest.approx(np.column_stack([x, 1j * np.eye(70)[3]]), abs=1e-7)
    assert [entry["nonzeros"] for entry in report["results"]] == [4, 1]


def test_the_complex_lasso_and_its_start(tmp_path):
    a, b, _ = complex_problem()
    files = saved(tmp_path, a=a, b=b + 2j)
    cold, x = solved("lasso", *files, "--lambda=3", "--intercept")
    residual = b + 2j - a @ x - complex(*cold["intercepts"])
    assert abs(residual.sum()) < 1e-9
    assert np.abs(a.conj().T @ residual).max() == pytest.approx(3, rel=1e-6)
    (start,) = saved(tmp_path, start=x)
    warm, _ = solved("lasso", *files, "--lambda=3", "--intercept", "--start", start)
    assert warm["iterations"] < cold["iterations"] / 3
    assert solved("lasso", *files, "--path=4")[1].shape == (70, 4)
    assert "one real response" in refusal("lasso", *files, "--cv=3")


def test_joint_sparsity_and_the_shapes_of_its_outputs(tmp_path):
    a, _, x = planted(40, 80, 8)
    many = (x != 0)[:, None] * np.random.default_rng(1).standard_normal((80, 8))
    files = saved(tmp_path, a=a, b=a @ many)
    report, got = solved("bp", *files, "--joint")
    assert got == pytest.approx(many, abs=1e-6) and report["nonzeros"] == 8
    assert report["objective"] == pytest.approx(np.linalg.norm(many, axis=1).sum())
    assert solved("lasso", *files, "--joint", "--lambda=1e-3")[1] == pytest.approx(many, abs=1e-2)
    assert "--joint" in refusal("lasso", *files, "--lambda=1")


def test_weights_and_signs(tmp_path):
    files = saved(tmp_path, a=np.array([[1.0, -2, 4]]), b=np.array([-4.0]))
    (weights,) = saved(tmp_path, w=np.array([1.0, 3, 5]))
    assert solved("bp", *files)[1] == pytest.approx([0, 0, -1])
    assert solved("bp", *files, "--nonnegative")[1] == pytest.approx([0, 2, 0])
    assert solved("bp", *files, "--weights", weights)[1] == pytest.approx([-4, 0, 0])
    assert "refusing to overwrite" in refusal("bp", *files, "--weights", weights, "-o", weights)


@pytest.mark.parametrize("command", [["bp"], ["lasso", "--lambda=1e-7"]])
def test_an_image_from_samples_with_no_matrix(tmp_path, command):
    image = np.zeros((32, 16))
    image[8:16, 4:12], image[16:, :8] = 1, -2
    mask = np.random.default_rng(1).random(image.shape) < 0.4
    mask[:2, :2] = mask[-1, :2] = True
    output = tmp_path / "image.npy"
    flags = (*command[1:], "--basis=haar", "--signal-output", output)
    spectrum = scipy.fft.fft2(image, norm="ortho")
    for samples, more in (
        (spectrum[mask], ["--sampled=fourier"]),
        (np.asfortranarray(spectrum), ["--sampled=fourier", "--real"]),
        (np.where(mask, image, np.nan), []),
    ):
        report = summary(command[0], *saved(tmp_path, mask=mask, b=samples), *flags, *more)
        assert report["status"] == "optimal"
        assert np.load(output) == pytest.approx(image, abs=1e-5)
        assert np.iscomplexobj(np.load(output)) == (len(more) == 1)


def test_a_mask_and_its_samples_in_one_matlab_file(tmp_path):
    data, output = tmp_path / "data.mat", tmp_path / "signal.npy"
    scipy.io.savemat(data, {"mask": [[1.0, 1.0], [1.0, 0.0]], "samples": [3.0, 3.0, 3.0]})
    summary("bp", data, data, "--basis=dct", "--signal-output", output)
    assert np.load(output) == pytest.approx(np.full((2, 2), 3), abs=1e-6)


def test_bad_masks_and_samples(tmp_path):
    def cause(mask, b, *flags):
        return refusal("bp", *saved(tmp_path, mask=np.array(mask), b=np.array(b)), *flags)

    assert "0.5 in row 2, column 1" in cause([[1, 0], [0.5, 1]], [1, 2], "--basis=dct")
    assert "keeps no sample" in cause([0, 0], [1, 2], "--basis=dct")
    assert "mask's 2 ones" in cause([[1, 0], [0, 1]], [1, 2, 3], "--basis=dct")
    assert "NaN" in cause([[1, 0], [0, 1]], [[1, 2], [3, np.nan]], "--sampled=signal")
    assert "needs --sampled" in cause([[1, 0]], [1], "--signal-output", tmp_path / "s.npy")
