"""The fit example and its reader."""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

import fit_binary
import planets
from photometry import ReadError, read_photometry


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

    def test_a_header_may_have_any_order(self):
        for text in ["flux err HJD\n2 0.5 1.5", "# Flux err HJD\n2 0.5 1.5", "sigma,t,flux\n0.5,1.5,2",
                     "# columns: e_flux flux (ADU) MJD [d]\n0.5 2 1.5", "band time flux flux_err\nI 1.5 2 0.5",
                     "HJD time_err exptime flux sky_err dflux\n1.5 9 9 2 9 0.5", "err I HJD\n0.5 2 1.5",
                     "HJD mag mag_err flux flux_err\n1.5 9 9 2 0.5", "# fluxes and errors against time\n1.5 2 0.5",
                     "JD Relative_Flux Flux_Uncertainty\n1.5 2 0.5", "HJD I err seeing sky\n1.5 2 0.5 9 9"]:
            np.testing.assert_equal(self.read(text, "flux"), [[1.5, 2, 0.5]], text)
        np.testing.assert_allclose(self.read("# Mag err HJD\n17 0.01 1"), [[1, 100, 0.921034]], 1e-6)

    def test_a_bad_row_is_named(self):
        for row in ["1 2", "1 x 3", "l 2 3", "1 nan 3", "1 2 0", "1,,3,4", "1\t\t3\t4", "1,5 2,5 0,1", "1 1e999 1",
                    "#VALUE!,2,3"]:
            for text in [f"# top\n{row}\n1 2 3\n", f"1 2 3\n{row}\n"]:
                with self.assertRaisesRegex(ReadError, "data.txt, line 2", msg=text):
                    self.read(text, "flux")
        self.assertRaisesRegex(ReadError, "line 2", self.read, "1 2 3 4\n1 3 4", "flux")
        self.assertRaisesRegex(ReadError, "line 1: cannot tell", self.read, "a b time flux\n1 2 3 4")
        self.assertRaisesRegex(ReadError, "line 2: 3 columns", self.read, "flux err time of day\n1 2 3")
        self.assertRaisesRegex(ReadError, "says flux, but", self.read, "time flux err\n1 2 3", "mag")
        self.assertRaisesRegex(ReadError, "--flux or --mag", self.read, "1 2 3")
        self.assertRaisesRegex(ReadError, "no rows", self.read, "")

    def test_columns_that_cannot_be_time_value_and_error_are_refused(self):
        random, times = np.random.default_rng(1), np.linspace(7500, 7600, 30)
        for offset in (0, 2450000):
            for kind, value, error in [("mag", random.normal(18, 0.3, 30), random.uniform(0.02, 0.04, 30)),
                                       ("flux", random.normal(500, 80, 30), random.uniform(8, 12, 30))]:
                columns = {"t": times + offset, "v": value, "e": error, "n": np.arange(30)}
                for order in ["tve", "vet", "vte", "tev", "etv", "evt", "ntve"]:
                    text = "a b c\n" + "\n".join(" ".join(map(str, row)) for row in zip(*map(columns.get, order)))
                    if order == "tve":
                        np.testing.assert_equal(self.read(text, kind)[:, 0], times + offset)
                    else:
                        self.assertRaisesRegex(ReadError, "first three columns are not", self.read, text, kind)

    def run_fit(self, *arguments):
        picture = self.path.with_suffix(".png")
        result = subprocess.run([sys.executable, fit_binary.__file__, "--plot", picture, *map(str, arguments)],
                                check=True, capture_output=True, text=True)
        self.assertEqual(picture.read_bytes()[:4], b"\x89PNG")
        return result

    def fit(self, *arguments):
        result = self.run_fit(*arguments)
        self.assertLess(abs(float(re.search(r"chi2 = (\S+)", result.stdout)[1]) - 2000), 4 * 63)
        self.assertNotIn("is bad", result.stderr)
        return result.stdout

    def test_the_search_finds_the_simulated_lens(self):
        output = self.fit()
        self.assertRegex(output, "(?s)Other minima.*twin.*gain over one lens")
        self.assertNotIn("no planet", output)
        rows = re.findall(r"= (\S+) \+- (\S+) +\(true (\S+)\)", output)
        value, error, truth = np.array(rows, float).T
        self.assertEqual(len(rows), 7)
        self.assertTrue(np.all(np.abs(value - truth) < 4 * error) and np.all(error < 0.05 * truth), rows)

    def test_the_fit_reads_a_file_with_short_dates(self):
        data = fit_binary.simulate(np.array(fit_binary.OGLE_235), 0)[0]
        np.savetxt(self.path, np.column_stack([data.time - 2450000, data.flux, data.error]), delimiter=",")
        self.assertIn("added 2450000", self.fit("--flux", self.path, "--start", *fit_binary.OGLE_235))

    def test_one_option_takes_many_files_and_a_start_may_be_negative(self):
        data = fit_binary.simulate(np.array(fit_binary.OGLE_235), 0)[0]
        table = np.column_stack([data.time, 22 - 2.5 * np.log10(data.flux), 1.0857 * data.error / data.flux])
        paths = [self.path.with_name(name) for name in "ab"]
        for k, path in enumerate(paths):
            np.savetxt(path, table[k::2])
        output = self.fit("--mag", *paths, "--start", 2452848.06, "-1.33e-1", 61.5, "-4.38E1", 1.12, 0.0039, 0.00096)
        self.assertIn("source of b", output)

    def test_noise_and_outliers_are_no_planet(self):
        data = planets.draw_event(np.random.default_rng(15), "none")[2]
        np.savetxt(self.path, np.column_stack(data.only(data.file == 0)[:3]))
        self.assertIn("found no planet", self.run_fit("--flux", self.path).stdout)

    def test_it_warns_of_a_bad_fit(self):
        times = 2452848 + np.linspace(-60, 60, 100)
        np.savetxt(self.path, np.column_stack([times, 100 + 50 * np.sin(times), np.ones(100)]))
        self.assertIn("this fit is bad", self.run_fit("--flux", self.path, "--start", *fit_binary.OGLE_235).stderr)


if __name__ == "__main__":
    unittest.main()
