"""The Python examples, against the installed library."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

import cmplx_roots_sg as sg
import fit_binary
from photometry import ReadError, read_photometry


class Binding(unittest.TestCase):
    def test_roots(self):
        np.testing.assert_allclose(sg.roots([-6, 11, -6, 1], sg.SORTED), [1, 2, 3])
        columns = np.array([[2, -3, 1], [-4, 0, 1]]).T.copy()
        np.testing.assert_allclose(sg.roots_batch(columns.T, sg.SORTED), [[1, 2], [-2, 2]])

    def test_lenses(self):
        source = -0.08768 + 0.019172j
        model = sg.lens_model([[source] * 3] * 2, 1.4, 0.1, 1e-3, 0, 1e-7, gradients=True, centroids=True)
        np.testing.assert_allclose(model.magnifications, np.full((2, 3), 18.86234448), 1e-6)
        np.testing.assert_allclose(model.centroids, -0.2796883506 + 0.05606597924j, 1e-6)
        np.testing.assert_allclose(model.gradients[1, 2, 5], 13.17319027 - 18.86234448, 1e-3)
        lens = np.array([-0.1, 1]) * 1.4 / 1.1, np.array([1, 0.1]) / 1.1
        self.assertAlmostEqual(sg.multilens_disc(source, *lens, 1e-3, 0, 1e-6), 18.86234448, 4)
        np.testing.assert_allclose(np.abs(sg.multilens_caustics(*lens, 50)).max(),
                                   np.abs(sg.lens_caustics(1.4, 0.1, 50)).max())

    def test_bad_input(self):
        for call in [lambda: sg.roots([[1, 2]]), lambda: sg.roots([]), lambda: sg.roots_batch([1, 2]),
                     lambda: sg.lens_model([0.1, 0.2], [1, 1, 1], 1), lambda: sg.lens_model(0.1, 1j, 1),
                     lambda: sg.multilens_disc(0.1, [0, 1], [1])]:
            self.assertRaises(ValueError, call)
        with self.assertRaisesRegex(sg.RootsError, "All coefficients are zero"):
            sg.roots([0, 0])
        with self.assertWarnsRegex(RuntimeWarning, "leading coefficient"):
            self.assertEqual(sg.roots([2, -1, 0])[0], 2)


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name) / "data.txt"

    def read(self, text, kind=None, encoding="utf-8"):
        self.path.write_bytes(text.encode(encoding))
        return np.column_stack(read_photometry(self.path, kind)[1:])

    def test_dialects(self):
        for text in ["time flux err\n1.5 2 0.5\n3 -4 1\n", "# HJD flux err\r\n1.5\t2\t.5 # x\r\n\r\n3\t-4\t1",
                     'Event 7, 2003\n"t","Flux","e"\n1.5, 2, 0.5,\n,,\n"3","-4","1"\n',
                     "t;flux;err\r1,5;2;0,5\r3;-4;1\r", "\\A = 1\n| JD | Flux | Error |\n| a | b | c |\n"
                     " 1.5D0 2 0.5 7 x\n! note\n 3 -4 1 8 y\n"]:
            for encoding in ["utf-8", "utf-8-sig", "utf-16"]:
                np.testing.assert_equal(self.read(text, None, encoding), [[1.5, 2, 0.5], [3, -4, 1]], text)
        np.testing.assert_allclose(self.read("1 17 0.01", "mag"), [[1, 100, 0.921034]], 1e-6)

    def test_a_bad_row_is_named(self):
        for row in ["1 2", "1 x 3", "l 2 3", "1 nan 3", "1 2 0", "1,,3,4", "1\t\t3\t4", "1,5 2,5 0,1", "1 1e999 1",
                    "#VALUE!,2,3"]:
            for text in [f"# top\n{row}\n1 2 3\n", f"1 2 3\n{row}\n"]:
                with self.assertRaisesRegex(ReadError, "data.txt, line 2", msg=text):
                    self.read(text, "flux")
        self.assertRaisesRegex(ReadError, "line 2", self.read, "1 2 3 4\n1 3 4", "flux")
        self.assertRaisesRegex(ReadError, "line 1: the columns", self.read, "flux time err\n1 2 3")
        self.assertRaisesRegex(ReadError, "--flux or --mag", self.read, "1 2 3")
        self.assertRaisesRegex(ReadError, "no rows", self.read, "")

    def fit(self, *arguments):
        picture = self.path.with_suffix(".png")
        output = subprocess.run([sys.executable, fit_binary.__file__, "--plot", picture, *arguments],
                                check=True, capture_output=True, text=True).stdout
        self.assertEqual(picture.read_bytes()[:4], b"\x89PNG")
        self.assertLess(abs(float(re.search(r"chi2 = (\S+)", output)[1]) - 2000), 4 * 63)
        return output

    def test_the_fit_finds_the_simulated_lens(self):
        rows = re.findall(r"= (\S+) \+- (\S+) +\(true (\S+)\)", self.fit())
        value, error, truth = np.array(rows, float).T
        self.assertEqual(len(rows), 7)
        self.assertTrue(np.all(np.abs(value - truth) < 4 * error) and np.all(error < 0.05 * truth), rows)

    def test_the_fit_reads_a_file_with_short_dates(self):
        data = fit_binary.simulate(np.array(fit_binary.OGLE_235), 0)[0]
        np.savetxt(self.path, np.column_stack([data.time - 2450000, data.flux, data.error]), delimiter=",")
        self.assertIn("added 2450000", self.fit("--flux", self.path))


if __name__ == "__main__":
    unittest.main()
