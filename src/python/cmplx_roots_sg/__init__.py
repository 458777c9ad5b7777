"""Fast, checked roots of complex polynomials, and microlensing, after Skowron & Gould (2012).

Coefficients run from the constant term up, unlike in numpy.roots. A source is a complex number x + iy.
An error raises RootsError, which names the argument. A caveat gives a RuntimeWarning, and the result.
Calls over arrays take statuses=True, and then give each item's status in the place of both.
Every call releases the GIL while it computes. The module cmplx_roots_sg.jax has calls that JAX can differentiate.
"""
import warnings

from . import _core, mulensmodel, pylima
from ._adaptors import AdaptorError
from ._arguments import Complexes, Integers, Reals
from ._lensing import (BY_A1, BY_A2, BY_A3, BY_A4, BY_CONVERGENCE, BY_LENSES, BY_RHO, BY_SHEAR_IM, BY_SHEAR_RE, BY_X,
                       BY_Y, LAWS, MAX_LENSES, Images, ImagesWithStatuses, MagnificationsWithStatuses, Model,
                       ModelWithStatuses, Outline, Points, lens_caustics, lens_disc, lens_images, lens_magnification,
                       lens_model, lens_outline, multilens_caustics, multilens_disc, multilens_images, multilens_model,
                       multilens_outline)
from ._roots import (ACCURATE, PATH, SORTED, WARM, DistinctRoots, RootsWithRadii, RootsWithStatuses, chebyshev_roots,
                     real_roots, roots, roots_batch, roots_distinct, roots_sorted, roots_with_radii)
from ._statuses import (CAUSTIC_CROSSED, DEGREE_REDUCED, ERROR_ARGUMENT, ERROR_ARRAY_SIZE, ERROR_CALLBACK,
                        ERROR_DEGREE, ERROR_FLAGS, ERROR_NOT_FINITE, ERROR_NO_CONVERGENCE, ERROR_NO_MEMORY,
                        ERROR_NULL_POINTER, ERROR_ZERO_POLYNOMIAL, OK, ON_CAUSTIC, ROOT_OUT_OF_RANGE,
                        TOLERANCE_NOT_MET, RootsError, status_message)

__all__ = [
    "AdaptorError", "Complexes", "Integers", "Reals", "BY_A1", "BY_A2", "BY_A3", "BY_A4", "BY_CONVERGENCE",
    "BY_LENSES", "BY_RHO", "BY_SHEAR_IM", "BY_SHEAR_RE", "BY_X", "BY_Y", "LAWS", "MAX_LENSES", "Images",
    "MagnificationsWithStatuses", "Model", "ModelWithStatuses", "Outline", "Points", "lens_caustics", "lens_disc",
    "lens_images", "lens_magnification", "lens_model", "lens_outline", "multilens_caustics", "multilens_disc",
    "multilens_images", "multilens_model", "multilens_outline", "ACCURATE", "PATH", "SORTED", "WARM", "DistinctRoots",
    "RootsWithRadii", "RootsWithStatuses", "chebyshev_roots", "real_roots", "roots", "roots_batch", "roots_distinct",
    "roots_sorted", "roots_with_radii", "CAUSTIC_CROSSED", "DEGREE_REDUCED", "ERROR_ARGUMENT", "ERROR_ARRAY_SIZE",
    "ERROR_CALLBACK", "ERROR_DEGREE", "ERROR_FLAGS", "ERROR_NOT_FINITE", "ERROR_NO_CONVERGENCE", "ERROR_NO_MEMORY",
    "ERROR_NULL_POINTER", "ERROR_ZERO_POLYNOMIAL", "OK", "ON_CAUSTIC", "ROOT_OUT_OF_RANGE", "TOLERANCE_NOT_MET",
    "RootsError", "status_message", "instruction_set", "mulensmodel", "pylima", "ImagesWithStatuses",
]

__version__ = f"{_core.version() // 10000}.{_core.version() // 100 % 100}.{_core.version() % 100}"


def instruction_set() -> str:
    """The kernels in use: "baseline", "avx2", "avx512" or "neon"."""
    return _core.instruction_set()


if _core.lacks_xsimd:
    warnings.warn(
        "cmplx_roots_sg was built without xsimd, so it has no SIMD kernels, and its batches and light curves are "
        "several times slower. Install xsimd 8.1 or later (libxsimd-dev on Debian, xsimd on conda-forge), and "
        "install this package again with pip's --force-reinstall --no-deps --no-cache-dir.",
        RuntimeWarning, stacklevel=2)
