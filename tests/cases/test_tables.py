"""The one reader of tables."""
import numpy as np
import pytest

ROWS = np.array([[0.2, 0, 0.9, 5e4], [0.5, 0.1, 0.225, 2e4], [0.65, 0.2, 0.1, 1e4],
                 [0.8, 0.4, 0, 0]])


def lines(form, factors=1):
    return "".join(form % tuple(row) + "\n" for row in ROWS * factors)


@pytest.mark.parametrize("text", [
    "Sw,krw,kro,Pc\n" + lines("%g,%g,%g,%g"),
    "Core 7\n\nWater saturation (%);k_rw;Krow;Pc [bar]\n" + lines(
        "%g;%g;%g;%g", (100, 1, 1, 1e-5)).replace(".", ","),
    "saturation,krw,krnw,Pc,remarks,\n-,-,-,kPa,,\n"
    + lines('%g,%g,%g,%g,"fine, yes",', (100, 1, 1, 1e-3)),
    "SW\tKRW\tKRO\tPcow_psi\n" + lines("%g%%\t%g\t%g\t%.12g", (100, 1, 1, 1 / 6894.757293)),
    "-- ours\nSWOF\n" + lines(" %g %g %g %g -- row", (1, 1, 1, 1e-5)) + "/\n",
    "LAB\nSWOF\n" + lines("%g %g %g %.12g", (1, 1, 1, 1 / 101325)) + "/\nDENSITY\n 1 1 1 /"])
def test_spellings_and_units(folder, text):
    output = folder.put({"t": text.replace("\n", "\r\n").encode("utf-8-sig")}).run("twoScaleTable",
                                                                                   "t")
    names, *rows = [line for line in output.splitlines() if line[0] != "#"]
    assert names == "branch,saturation,kr1,kr2,capillaryPressure"
    assert np.loadtxt(rows, delimiter=",")[:, 1:] == pytest.approx(ROWS)


def test_a_report_says_that_a_sweep_is_unfinished(folder):
    folder.put({"t.csv": ("# states: 4 of 10\nsaturation,kr1_xx,kr2_xx,capillaryPressure\n"
                          + lines("%g,%g,%g,%g")).encode()})
    folder.refuses("relPermReport t.csv", "6 of its states are missing", "no SWOF")
    assert not list(folder.path.glob("*.inc"))
    assert "6 of its states are missing" in (folder.path / "report.html").read_text()


def test_an_earlier_releases_pressure_is_that_of_its_displacement(folder):
    folder.put({"t.csv": ("saturation,kr1_xx,kr2_xx,entryPressure,capillaryPressure\n"
                          + lines("%g,%g,%g,%g,-4211")).encode()}).run("relPermReport", "t.csv")
    rows = np.loadtxt(folder.path / "SWOF_x.inc", comments=("--", "/", "SWOF"))
    assert rows[:, 3] == pytest.approx(ROWS[:, 3] / 1e5)
    names, *rows = [line for line in folder.run("twoScaleTable", "t.csv").splitlines()
                    if line[0] != "#"]
    assert names == "branch,saturation,kr1_xx,kr2_xx,capillaryPressure"
    assert np.loadtxt(rows, delimiter=",")[:, 1:] == pytest.approx(ROWS)


@pytest.mark.parametrize("rounds", [20, pytest.param(500, marks=pytest.mark.full)])
def test_damaged_tables_never_crash_the_reader(folder, rounds):
    random = np.random.default_rng(rounds)
    words = [b"-1", b"1e999", b"\0", b"\n", b"/", b"*", b'"', b";", b"%", b"99999999999*", b"\xff"]
    for sound in ("Sw;krw;kro;Pc\n-;-;-;bar\n" + lines("%g;%g;%g;%g"), "SWOF\n"
                  + lines("%g %g %g %g") + "/"):
        for _ in range(rounds):
            at = random.integers(len(sound))
            folder.put({"t": sound[:at].encode() + words[random.integers(len(words))]
                        + sound[at + random.choice([0, 3, 99]):].encode()})
            done = folder.attempt("twoScaleTable", "t", timeout=60)
            assert done.returncode == 0 or "FATAL ERROR:\nt: " in done.stdout, done.stdout
