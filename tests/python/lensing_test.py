"""The package's calls for lenses."""
import re
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_equal

import cmplx_roots_sg as sg

SOURCE, LIGHT = -0.08768 + 0.019172j, 18.86234448
LENS = np.array([-0.1, 1]) * 1.4 / 1.1, np.array([1, 0.1]) / 1.1


class Lenses(unittest.TestCase):
    def test_each_call_gives_the_known_disc(self):
        light, gradients, centroids = sg.lens_model([[SOURCE] * 3] * 2, 1.4, 0.1, 1e-3, 0, 1e-7, gradients=True,
                                                    centroids=True)
        assert_allclose(light, np.full((2, 3), LIGHT), 1e-6)
        assert_allclose(centroids, -0.2796883506 + 0.05606597924j, 1e-6)
        assert_allclose(gradients[1, 2, 5], 13.17319027 - LIGHT, 1e-3)
        assert_allclose(sg.multilens_disc(SOURCE, *LENS, 1e-3, 0, 1e-6), LIGHT, 1e-6)
        assert_allclose(sg.lens_disc([SOURCE], 1.4, 0.1, 1e-3, 1, 1e-6), 13.17319027, 1e-6)
        general = sg.multilens_model(SOURCE, *LENS, 1e-3, tolerance=1e-6, gradients=True)
        assert_allclose(general.gradients[[sg.BY_X, sg.BY_Y, sg.BY_RHO]], gradients[0, 0, [0, 1, 4]], 1e-4)
        self.assertEqual((general.gradients.shape, general.centroids.size), ((sg.BY_LENSES + 6,), 0))

    def test_each_law_has_its_own_brightness(self):
        """One lens behind the centre of a small star: a ring of radius r is magnified by 1 / r."""
        angle = (np.arange(20000) + 0.5) * np.pi / 40000
        mu, a = np.cos(angle), [0.3, 0.2, -0.1, 0.15]
        brightness = {"uniform": 1 + 0 * mu, "linear": 1 - a[0] * (1 - mu),
                      "quadratic": 1 - a[0] * (1 - mu) - a[1] * (1 - mu)**2,
                      "square_root": 1 - a[0] * (1 - mu) - a[1] * (1 - mu**0.5),
                      "logarithmic": 1 - a[0] * (1 - mu) - a[1] * mu * np.log(mu),
                      "claret": 1 - sum(a[k] * (1 - mu**((k + 1) / 2)) for k in range(4))}
        for law, count in sg.LAWS.items():
            weight = brightness[law] * mu
            assert_allclose(sg.multilens_model(0, 0, 1, 1e-4, law, a[:count], 1e-7).magnifications,
                            1e4 * weight.sum() / (weight * np.sin(angle)).sum(), 1e-6, err_msg=law)

    def test_a_field_alone_magnifies_a_far_source(self):
        found = sg.multilens_model(1e4, [0], [1], convergence=0.2, shear=0.1 + 0.2j).magnifications
        assert_allclose(found, 1 / (0.8**2 - 0.05), 1e-7)

    def test_moving_lenses_and_strided_sources(self):
        sources, separations = (SOURCE + np.linspace(0, 0.01, 24)).reshape(4, 6).T, np.linspace(1.3, 1.5, 4)
        binary = sg.lens_model(sources, separations, np.float32(0.125), 1e-3, tolerance=1e-6).magnifications
        general = sg.multilens_model(sources, np.outer(separations, [-1 / 9, 8 / 9]), [8 / 9, 1 / 9], 1e-3,
                                     tolerance=1e-6).magnifications
        assert_allclose(general, binary, 2e-6)
        assert_allclose(binary[5, 3], sg.lens_disc(sources[5, 3], 1.5, 0.125, 1e-3, tolerance=1e-6), 2e-6)
        self.assertEqual(sg.lens_model([], 1, 1, gradients=True).gradients.shape, (0, 6))

    def test_images_solve_the_lens_equation(self):
        points = sg.lens_magnification([SOURCE], 1.4, 0.1)
        for images, signed in [sg.lens_images(SOURCE, 1.4, 0.1), sg.multilens_images(SOURCE, *LENS)]:
            assert_allclose(images - (LENS[1] / np.conj(images[:, None] - LENS[0])).sum(1), SOURCE)
            assert_allclose([np.abs(signed).sum(), images.size], np.ravel(points))

    def test_images_of_an_array_are_those_of_each_source(self):
        sources, separations = np.array([[SOURCE, 0.2, 3j]] * 2), np.array([[1.4], [0.9]])
        rows = separations[..., None] * [0, 1, 0.8j]
        for found, alone, width in [
                (sg.lens_images(sources, separations, 0.1), lambda y, s: sg.lens_images(y, s, 0.1), 5),
                (sg.multilens_images(sources, rows, [1, 0.3, 0.2]),
                 lambda y, s: sg.multilens_images(y, s * np.array([0, 1, 0.8j]), [1, 0.3, 0.2]), 10),
                (sg.multilens_images(sources, 0, 1), lambda y, s: sg.multilens_images(y, 0, 1), 2)]:
            self.assertEqual((found.images.shape, found.magnifications.shape), ((2, 3, width),) * 2)
            for i, k in np.ndindex(2, 3):
                images, signed = alone(sources[i, k], separations[i, 0])
                assert_equal(found.images[i, k, :images.size], images)
                assert_equal(found.magnifications[i, k], np.pad(signed, (0, width - signed.size)))
                self.assertTrue(np.isnan(found.images[i, k, images.size:]).all())
        self.assertEqual(sg.lens_images([3], 1, 1).images.shape, (3,))
        self.assertEqual(sg.lens_images([3], 1, 1, statuses=True).images.shape, (1, 5))
        self.assertEqual(sg.lens_images([], 1, 1).images.shape, (0, 5))
        assert_equal(sg.multilens_images([1, np.nan, 1], [[0, 1], [0, 1], [0, np.inf]], [1, 1], statuses=True).statuses,
                     [sg.OK, sg.ERROR_NOT_FINITE, sg.ERROR_ARGUMENT])

    def test_one_source_meets_many_lenses_in_either_model(self):
        separations = np.array([1.3, 1.4, 1.5])
        assert_allclose(sg.multilens_model(SOURCE, np.outer(separations, LENS[0] / 1.4), LENS[1]).magnifications,
                        sg.lens_model(SOURCE, separations, 0.1).magnifications, 1e-9)

    def test_caustics(self):
        assert_allclose(np.abs(sg.multilens_caustics(*LENS, 50)).max(), np.abs(sg.lens_caustics(1.4, 0.1, 50)).max())
        outline = sg.lens_outline(1, 1)
        self.assertEqual(outline.cusps[:, :-1].sum(), 6)
        z = outline.critical_curves
        assert_allclose(z - 0.5 / np.conj(z - 0.5) - 0.5 / np.conj(z + 0.5), outline.caustics, atol=1e-12)

    def test_one_bad_source_need_not_raise(self):
        sources = [SOURCE, np.nan, SOURCE]
        model = sg.lens_model(sources, [1.4, 1.4, -1], 0.1, 1e-3, statuses=True)
        assert_equal(model.statuses, [sg.OK, sg.ERROR_NOT_FINITE, sg.ERROR_ARGUMENT])
        assert_allclose(model.magnifications, [LIGHT, np.nan, np.nan], 1e-3)
        assert_equal(sg.multilens_disc(sources, *LENS, statuses=True).statuses, [0, sg.ERROR_NOT_FINITE, 0])
        assert_equal(sg.multilens_model([1, 1], [[np.inf], [0]], [1], statuses=True).statuses, [sg.ERROR_ARGUMENT, 0])
        self.assertWarnsRegex(RuntimeWarning, r"sources\[1\].*caustic", sg.lens_disc, [1, 0], 0, 0)

    def test_an_error_names_its_argument(self):
        for name, call in [
                ("s", lambda: sg.lens_model([0.1, 0.2], [1, 1, 1], 1)), ("s", lambda: sg.lens_model(0.1, 1j, 1)),
                (r"s\[1\]: .* not negative", lambda: sg.lens_model([0.1, 0.2], [1, -1], 1)),
                ("s", lambda: sg.lens_model(0.1, -1, 1, statuses=True)), ("q", lambda: sg.lens_model(0.1, 1, [1, 2])),
                (r"sources\[0", lambda: sg.lens_model([np.nan], 1, 1)), ("rho", lambda: sg.lens_disc(0, 1, 1, -1)),
                ("gamma", lambda: sg.lens_disc(0, 1, 1, 1, 2)), ("tolerance", lambda: sg.lens_disc(0, 1, 1, 1, 0, 0)),
                ("positions", lambda: sg.multilens_disc(0.1, [0, 1], [1])),
                ("positions", lambda: sg.multilens_model([1, 2], np.zeros((3, 1)), [1])),
                (r"positions\[1", lambda: sg.multilens_model([1, 2], [[0], [np.nan]], [1])),
                ("masses", lambda: sg.multilens_disc(0.1, [0], [0])),
                ("masses", lambda: sg.multilens_disc(0.1, range(11), np.ones(11))),
                ("law", lambda: sg.multilens_model(1, 0, 1, 0.1, "cubic")),
                ("coefficients", lambda: sg.multilens_model(1, 0, 1, 0.1, coefficients=[0.5])),
                ("coefficients", lambda: sg.multilens_model(1, 0, 1, 0.1, "linear", 4, statuses=True)),
                ("convergence", lambda: sg.multilens_model(1, 0, 1, convergence=1)),
                ("shear", lambda: sg.multilens_model(1, 0, 1, convergence=0.5, shear=0.5j)),
                ("points", lambda: sg.lens_caustics(1, 1, 3)),
                (r"sources\[1", lambda: sg.lens_images([1, np.nan], 1, 1))]:
            self.assertRaisesRegex(sg.RootsError, rf"^{name}\b", call)

    def test_the_constants_are_those_of_the_header(self):
        header = (Path(__file__).parents[2] / "include/cmplx_roots_sg.h").read_text()
        for name, value in re.findall(r"CMPLX_(\w+) = (-?\d+)", header):
            if name.startswith("LAW_"):
                self.assertEqual(list(sg.LAWS).index(name[4:].lower()), int(value))
            elif not name.endswith("_DEGREE") or name.startswith("ERROR"):
                self.assertEqual(getattr(sg, name.removeprefix("ROOTS_")), int(value))
