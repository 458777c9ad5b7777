"""The calls for JAX, against differences. They are skipped where JAX cannot be imported."""
import subprocess
import sys
import unittest
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_equal

import cmplx_roots_sg as sg
from optional import optional

jax, jnp, sgj = map(optional, ["jax", "jax.numpy", "cmplx_roots_sg.jax"])
if jax:
    jax.config.update("jax_enable_x64", True)
TIMES = np.linspace(-1, 1, 7)


def binary(p):
    return sgj.lens_model((TIMES - p[0]) * 0.3 + 1j * p[1], p[2] + p[6] * TIMES, p[3], p[4], p[5], 1e-8)


def general(p, moves=True):
    planet = p[2] * jnp.exp(1j * (p[6] * TIMES if moves else p[6]))
    positions = jnp.stack([jnp.zeros_like(planet) + 0.1 * p[0], planet], -1)
    return sgj.multilens_model(TIMES * 0.3 + 1j * p[1], positions, [p[7], p[3]], p[4], "quadratic", [p[5], p[8]], 1e-8,
                               convergence=p[9], shear=p[10] + 1j * p[11])


def fixed(p):
    return general(p, moves=False)


def cubic(p):
    found = sgj.roots(p[:4] + 1j * p[4:8], sg.SORTED)
    return jnp.concatenate([found.real, found.imag])


MODELS = [binary, general, fixed, cubic]
START = np.array([0.1, 0.05, 1.1, 0.1, 0.05, 0.4, 0.03, 0.9, 0.2, 0.05, 0.02, -0.03])


class WithoutJax(unittest.TestCase):
    def test_importing_the_package_imports_nothing_optional(self):
        program = "import sys, cmplx_roots_sg; print({'jax', 'astropy', 'pandas', 'scipy'} & set(sys.modules))"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", program], text=True), "set()\n")


@unittest.skipUnless(sgj, "JAX cannot be imported")
class Jax(unittest.TestCase):
    def test_derivatives_are_those_of_differences(self):
        for model in MODELS:
            value, step = jax.jit(model), 1e-5
            differences = np.array([value(START + h) - value(START - h) for h in step * np.eye(12)]).T / (2 * step)
            forward = jax.jit(jax.jacfwd(model))(START)
            assert_allclose(forward, differences, 1e-4, 5e-3 if model is not cubic else 1e-6, err_msg=model.__name__)
            assert_allclose(jax.grad(lambda p: model(p).sum())(START), forward.sum(0), 1e-9, 1e-12)

    def test_vmap_is_a_loop(self):
        many = START * np.array([[[1], [1.01], [0.98]], [[1.02], [0.99], [1.03]]])
        for model in MODELS:
            for call in (model, jax.grad(lambda p: model(p).sum())):
                alone = jax.jit(call)
                assert_allclose(jax.jit(jax.vmap(jax.vmap(call)))(many), [list(map(alone, row)) for row in many], 1e-7)
        sources, ratios = 0.3 * TIMES + 0.05j, np.array([0.1, 0.2])
        grid = jax.vmap(jax.vmap(lambda y, q: sgj.lens_model(y, 1.1, q), (None, 0)), (0, None))(sources, ratios)
        assert_allclose(grid.T, [sg.lens_disc(sources, 1.1, q) for q in ratios], 1e-10)
        places = np.array([[0, 1.1], [0.1, 1j]])
        assert_allclose(jax.vmap(lambda x: sgj.multilens_model(sources, x, [1, 0.1]))(places),
                        [sg.multilens_disc(sources, x, [1, 0.1]) for x in places], 1e-10)

    def test_a_call_pays_only_for_what_it_needs(self):
        with mock.patch.object(sg._lensing, "lens_model", wraps=sg.lens_model) as spy:
            jax.vmap(lambda y: sgj.lens_model(y, 1.1, 0.1))(TIMES).block_until_ready()
            jax.jacfwd(binary)(START).block_until_ready()
        self.assertEqual([call.kwargs["gradients"] for call in spy.call_args_list], [False, True])

    def test_bad_values_give_nan_and_bad_shapes_raise(self):
        found = jax.vmap(lambda q: sgj.lens_model([0.1, np.nan, 0.1], [1, 1, -1], q))(np.array([0.1, -1]))
        assert_equal(np.isnan(found), [[False, True, True], [True] * 3])
        self.assertTrue(np.isnan(jax.grad(lambda m: sgj.multilens_model(0.1, [0], [m]))(-1.0)))
        self.assertTrue(np.isnan(jax.jit(sgj.roots)(np.zeros(3))).all())
        for call in [lambda: sgj.lens_model([1, 2], [1, 2, 3], 1), lambda: sgj.lens_model(1, 1, [1, 2]),
                     lambda: sgj.lens_model(1, jnp.array(1j), 1), lambda: sgj.multilens_model(1, [0, 1], [1]),
                     lambda: sgj.multilens_model(1, 0, 1, 0.1, "linear"), lambda: sgj.roots([[1, 2]]),
                     lambda: sgj.roots([1, 2], 64), lambda: sgj.lens_model(1, 1, 1, tolerance=0)]:
            self.assertRaises(sg.RootsError, call)

    def test_a_caveat_warns(self):
        with self.assertWarnsRegex(RuntimeWarning, "caustic"):
            jax.jit(lambda y: sgj.lens_model(y, 0, 0))(0.0).block_until_ready()

    def test_errors_say_what_to_do(self):
        self.assertRaisesRegex(NotImplementedError, "J.T @ J", jax.hessian(lambda p: binary(p).sum()), START)
        self.addCleanup(jax.config.update, "jax_enable_x64", True)
        jax.config.update("jax_enable_x64", False)
        self.assertRaisesRegex(RuntimeError, "jax_enable_x64", sgj.roots, [1, 2])

    def test_roots_have_higher_derivatives_and_any_size(self):
        assert_allclose(jax.grad(jax.grad(lambda a: sgj.roots([-a, 0, 1], sg.SORTED)[1].real))(4.0), -1 / 32)
        assert_allclose(jax.grad(lambda a: sgj.roots([1] * 39 + [-a, 1], sg.SORTED)[-1].real)(1e10), 1)
