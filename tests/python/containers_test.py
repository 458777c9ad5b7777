"""The one rule for every argument of every call: a value keeps its meaning, or the user is told."""
import collections
import inspect
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import scipy.sparse
import scipy.special

import cmplx_roots_sg as sg
from optional import optional

units, table, masked, pandas = map(optional, ["astropy.units", "astropy.table", "astropy.utils.masked", "pandas"])

POLY, SOURCES, LENS = [-0.75, 0.25, 2], [0.5, -0.25], {"positions": [0, 1.25], "masses": [1, 0.125]}
BINARY, DISC = {"s": 1.25, "q": 0.125}, {"rho": 0.0625, "gamma": 0.5, "tolerance": 0.0078125, "threads": 1}
CALLS = {
    "roots": {"poly": POLY, "flags": 4, "starts": [1, -1]},
    "roots_with_radii": {"poly": POLY, "flags": 8},
    "roots_batch": {"polys": [POLY, POLY[::-1]], "flags": 4, "threads": 1, "starts": [1, -1]},
    "roots_sorted": {"poly": POLY, "real_tolerance": 0.125, "precision": 0.125},
    "roots_distinct": {"poly": POLY, "tolerance": 0.0078125},
    "real_roots": {"polys": [POLY, POLY[::-1]], "low": -0.5, "high": 8, "threads": 1},
    "chebyshev_roots": {"series": [POLY, POLY[::-1]], "flags": 8},
    "lens_model": {"sources": SOURCES, **BINARY, "s": [1.25, 1.5], **DISC},
    "lens_disc": {"sources": SOURCES, **BINARY, **DISC},
    "lens_magnification": {"sources": SOURCES, **BINARY, "threads": 1},
    "lens_images": {"source": SOURCES, **BINARY},
    "lens_outline": {**BINARY, "points": 32}, "lens_caustics": {**BINARY, "points": 32},
    "multilens_model": {"sources": SOURCES, **LENS, "rho": 0.0625, "law": "linear", "coefficients": [0.5],
                        "tolerance": 0.0078125, "threads": 1, "convergence": 0.125, "shear": 0.125},
    "multilens_disc": {"sources": SOURCES, **LENS, **DISC},
    "multilens_images": {"source": SOURCES, **LENS},
    "multilens_outline": {**LENS, "points": 32}, "multilens_caustics": {**LENS, "points": 32},
}
WHOLE_NUMBERS = {"flags", "threads", "points"}


def each(wrap):
    return lambda values: [each(wrap)(item) for item in values] if np.ndim(values) else wrap(values)


def rows(wrap):
    return lambda values: [wrap(item) for item in values] if np.ndim(values) else wrap(values)


def hiding(wrap):
    """Masks the first value, and puts another one under the mask."""
    def hide(values):
        mask = (np.arange(np.size(values)) == 0).reshape(np.shape(values))
        return wrap(np.where(mask, 3, values), mask=mask)
    return hide


def boxed(values):
    box = np.empty((), object)
    box[()] = values
    return box


def framed(values, **options):
    return (pandas.DataFrame if np.ndim(values) == 2 else pandas.Series)(values, **options)


# These must give the plain result, those after them must not pass in silence, and the last may do either.
SAME = [np.array, np.float32, np.longdouble, np.ma.array, boxed, lambda values: np.array(values, object),
        lambda values: np.array(values, ">f8"), each(Fraction), each(Decimal),
        lambda values: collections.deque(values) if np.ndim(values) else values]
TOLD = [each(str), each(lambda value: np.timedelta64(1, "s")), lambda values: np.poly1d(np.ravel(values)),
        lambda values: np.polynomial.Polynomial(np.ravel(values)), lambda values: scipy.special.legendre(2)]
MASKED = [hiding(np.ma.array), lambda values: np.ma.masked if np.ndim(values) == 0 else hiding(np.ma.array)(values)]
EITHER = [np.matrix, scipy.sparse.csr_matrix, lambda values: scipy.sparse.coo_array(np.atleast_2d(values))]
if units:
    SAME += [units.Quantity, masked.Masked, lambda values: np.multiply(values, 100) * units.percent,
             lambda values: np.multiply(values, 1000) * units.uas / units.mas,
             lambda values: masked.Masked(np.multiply(values, 100) * units.percent),
             lambda values: np.ma.array(np.multiply(values, 100) * units.percent)]
    TOLD += [lambda values: values * units.mas, lambda values: values * units.rad,
             lambda values: table.MaskedColumn(np.atleast_1d(values), unit="day"),
             lambda values: table.Table([np.atleast_1d(values)])]
    MASKED += [hiding(masked.Masked), hiding(lambda values, mask: masked.Masked(values * units.one, mask))]
    EITHER += [lambda values: table.Column(np.atleast_1d(values) * 100, unit="%"),
               lambda values: units.Dex(np.log10(values)) if np.min(values) > 0 else values]
if pandas:
    EITHER += [framed, lambda values: framed(values, dtype="Float64"), lambda values: framed(values, dtype="category"),
               lambda values: pandas.Index(values) if np.ndim(values) == 1 else values]
    MASKED += [lambda values: framed(hiding(np.ma.array)(values).astype(float).filled(np.nan).tolist(),
                                     dtype="Float64").squeeze()]
if pandas and units:
    EITHER += [lambda values: framed(np.multiply(values, 100) * units.percent) if np.ndim(values) == 1 else values]


def outcome(call, arguments):
    """The results as one array, or None if the user was told. They are sorted, as rounding can reorder images."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = getattr(sg, call)(**arguments)
        except sg.RootsError:
            return None
    parts = result if isinstance(result, tuple) else [result]
    return None if caught else np.concatenate([np.sort(take(np.ravel(part))) for part in parts
                                               for take in (np.real, np.imag)])


def is_same(found, expected):
    return found is not None and found.shape == expected.shape and np.allclose(found, expected, 1e-9, 1e-12, True)


class Containers(unittest.TestCase):
    def cases(self, wraps, has_whole_numbers=True):
        """Every argument of every call, in each container, and with that container inside a list."""
        for call, arguments in CALLS.items():
            expected = outcome(call, arguments)
            for name, value in arguments.items():
                if name == "law" or (name in WHOLE_NUMBERS and not has_whole_numbers):
                    continue
                for k, wrap in enumerate(wraps):
                    for is_nested in (False, True):
                        with warnings.catch_warnings():
                            warnings.simplefilter("ignore")
                            given = rows(wrap)(value) if is_nested else wrap(value)
                        if not (isinstance(given, sg._containers.POLYNOMIALS) and name.startswith(("poly", "series"))):
                            yield outcome(call, {**arguments, name: given}), expected, (call, name, k, is_nested)

    def test_every_call_and_argument_is_covered(self):
        for call in sg.__all__:
            if inspect.isfunction(getattr(sg, call)) and call not in ("status_message", "instruction_set"):
                names = set(inspect.signature(getattr(sg, call)).parameters) - {"statuses", "gradients", "centroids"}
                self.assertEqual(names, set(CALLS[call]), call)

    def test_a_value_keeps_its_meaning(self):
        for found, expected, case in self.cases(SAME, has_whole_numbers=False):
            self.assertTrue(is_same(found, expected), case)

    def test_what_is_not_a_plain_number_is_told(self):
        for found, _, case in self.cases(TOLD):
            self.assertIsNone(found, case)

    def test_what_lies_under_a_mask_is_not_used(self):
        for found, _, case in self.cases(MASKED):
            # A missing start is an unknown one.
            self.assertTrue(found is None or case[1] == "starts", case)

    def test_anything_else_does_one_or_the_other(self):
        for found, expected, case in self.cases(SAME + EITHER):
            # A container may add an axis, and so make other rows of a list.
            if not (case[3] and case[2] >= len(SAME)):
                self.assertTrue(found is None or is_same(found, expected), case)

    def test_a_masked_source_spoils_only_itself(self):
        for wrap in MASKED:
            statuses = sg.lens_model([wrap([0.5, 0.25])], 1, 1, statuses=True).statuses
            np.testing.assert_equal(statuses, [[sg.ERROR_NOT_FINITE, sg.OK]])

    @unittest.skipUnless(pandas, "pandas cannot be imported")
    def test_a_table_keeps_its_long_integers(self):
        root = 2**27 + 1
        frame = pandas.DataFrame({"a": [root**2], "b": [-2.0 * root], "c": pandas.array([1], "Int64")})
        np.testing.assert_equal(sg.roots_batch(frame), [[root, root]])
