// The C calls as they are, for the Python modules beside this. Those check every array's type and
// length, so this module is private. An array comes by the buffer protocol, which is why one build
// suits NumPy 1 and 2. It uses Python's own API: a quintic takes a tenth longer through the leanest
// pybind11 binding, and twice as long through one with typed arrays.
#include <Python.h>
#include <cmplx_roots_sg.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <type_traits>
#include <utility>

namespace {

// One argument, converted by its C type. take() sets Python's error if it returns false.
template <class T>
struct Argument {
  T value{};

  bool take(PyObject* object) {
    if constexpr (std::is_floating_point_v<T>)
      value = PyFloat_AsDouble(object);
    else
      value = static_cast<T>(PyLong_AsLongLong(object));
    return value != static_cast<T>(-1) || PyErr_Occurred() == nullptr;
  }
};

// None is a null pointer.
template <class T>
struct Argument<T*> {
  T* value = nullptr;
  Py_buffer view{};

  Argument() = default;
  Argument(const Argument&) = delete;
  Argument& operator=(const Argument&) = delete;
  ~Argument() { PyBuffer_Release(&view); }

  bool take(PyObject* object) {
    if (object == Py_None) return true;
    if (PyObject_GetBuffer(object, &view, std::is_const_v<T> ? PyBUF_SIMPLE : PyBUF_WRITABLE) != 0)
      return false;
    value = static_cast<T*>(view.buf);
    return true;
  }
};

template <class... Types, std::size_t... Index>
PyObject* convert_and_call(int (*function)(Types...), PyObject* const* objects,
                           std::index_sequence<Index...> /*unused*/) {
  std::tuple<Argument<Types>...> arguments;
  if (!(std::get<Index>(arguments).take(objects[Index]) && ...)) return nullptr;
  PyThreadState* thread = PyEval_SaveThread();
  const int status = function(std::get<Index>(arguments).value...);
  PyEval_RestoreThread(thread);
  return PyLong_FromLong(status);
}

template <class... Types>
PyObject* call(int (*function)(Types...), PyObject* const* objects, Py_ssize_t count) {
  if (count != sizeof...(Types))
    return PyErr_Format(PyExc_TypeError, "expected %zu arguments", sizeof...(Types));
  return convert_and_call(function, objects, std::index_sequence_for<Types...>());
}

template <auto Function>
PyMethodDef method(const char* name) {
  const auto entry = +[](PyObject* /*module*/, PyObject* const* objects, Py_ssize_t count) {
    return call(Function, objects, count);
  };
  // Python casts it back by the flag. The step through void() tells the compiler that this is
  // meant.
  return {name, reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(entry)), METH_FASTCALL,
          nullptr};
}

// With the two structs spread out.
int multilens_model(double* magnifications, double* gradients, cmplx_t* centroids, int* statuses,
                    const cmplx_t* sources, size_t count, const cmplx_t* positions,
                    const double* masses, int lens_count, int moving, double convergence,
                    double shear_re, double shear_im, double rho, int law, double a1, double a2,
                    double a3, double a4, double tolerance, int threads) {
  const cmplx_lenses_t lenses{positions, masses,      lens_count,
                              moving,    convergence, {shear_re, shear_im}};
  const cmplx_star_t star{rho, law, {a1, a2, a3, a4}};
  return cmplx_multilens_model(magnifications, gradients, centroids, statuses, sources, count,
                               &lenses, &star, tolerance, threads);
}

// solve(images, magnifications, count, i) is the C call for source i, which pads its own rows.
// It returns the last source's number of images.
template <class Solve>
int images_of_many(cmplx_t* images, double* magnifications, int* statuses, size_t width,
                   size_t count, Solve solve) {
  cmplx_t own_images[CMPLX_MAX_LENSES * CMPLX_MAX_LENSES + 1];
  double own_magnifications[std::size(own_images)];
  int found = 0;
  for (size_t i = 0; i < count; ++i) {
    statuses[i] = solve(own_images, own_magnifications, &found, i);
    std::copy_n(own_images, width, images + i * width);
    std::copy_n(own_magnifications, width, magnifications + i * width);
  }
  return found;
}

int lens_images(cmplx_t* images, double* magnifications, int* statuses, size_t width,
                const cmplx_t* sources, size_t count, const double* separations, double q) {
  return images_of_many(images, magnifications, statuses, width, count,
                        [&](cmplx_t* places, double* signed_light, int* found, size_t i) {
                          return cmplx_lens_images(places, signed_light, found, sources + i,
                                                   separations[i], q);
                        });
}

// A bad row of positions gets the status that cmplx_multilens_model gives it.
int multilens_images(cmplx_t* images, double* magnifications, int* statuses, size_t width,
                     const cmplx_t* sources, size_t count, const cmplx_t* positions,
                     const double* masses, int lens_count, int moving) {
  const auto stride = static_cast<size_t>(moving != 0 ? lens_count : 0);
  return images_of_many(
      images, magnifications, statuses, width, count,
      [&](cmplx_t* places, double* signed_light, int* found, size_t i) -> int {
        const int status = cmplx_multilens_images(places, signed_light, found, sources + i,
                                                  positions + i * stride, masses, lens_count);
        const bool has_source =
            std::isfinite(sources[i].real()) && std::isfinite(sources[i].imag());
        return status == CMPLX_ERROR_NOT_FINITE && has_source ? CMPLX_ERROR_ARGUMENT : status;
      });
}

#if CMPLX_HAS_QUAD
constexpr int max_quad_degree = CMPLX_MAX_QUAD_DEGREE;

// With the starts and the roots in doubles. `work` has space for them in quadruple precision.
int roots_solve_quad(cmplx_t* roots, cmplx_quad_t* work, const cmplx_quad_t* poly, int degree,
                     unsigned flags) {
  for (int i = 0; i < degree; ++i) work[i] = {roots[i].real(), roots[i].imag()};
  int status = cmplx_roots_solve_quad(work, poly, degree, flags);
  for (int i = 0; i < degree; ++i) {
    roots[i] = {static_cast<double>(work[i].real()) + 0.0,
                static_cast<double>(work[i].imag()) + 0.0};
    const double size = std::max(std::abs(roots[i].real()), std::abs(roots[i].imag()));
    if (status == CMPLX_OK && !std::isnormal(size) && (work[i].real() != 0 || work[i].imag() != 0))
      status = CMPLX_ROOT_OUT_OF_RANGE;
  }
  return status;
}
#else
constexpr int max_quad_degree = -1;
#endif

PyObject* status_message(PyObject* /*module*/, PyObject* object) {
  Argument<int> status;
  return status.take(object) ? PyUnicode_FromString(cmplx_status_message(status.value)) : nullptr;
}

PyObject* instruction_set(PyObject* /*module*/, PyObject* /*unused*/) {
  return PyUnicode_FromString(cmplx_instruction_set());
}

#ifdef SG_LACKS_XSIMD
constexpr int lacks_xsimd = 1;
#else
constexpr int lacks_xsimd = 0;
#endif

}  // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python fixes this name.
PyMODINIT_FUNC PyInit__core() {
  static PyMethodDef methods[] = {
    method<cmplx_version>("version"),
    method<cmplx_roots_solve>("roots_solve"),
    method<cmplx_roots_solve_real>("roots_solve_real"),
#if CMPLX_HAS_QUAD
    method<roots_solve_quad>("roots_solve_quad"),
#endif
    method<cmplx_roots_batch>("roots_batch"),
    method<cmplx_roots_sorted>("roots_sorted"),
    method<cmplx_roots_distinct>("roots_distinct"),
    method<cmplx_real_roots>("real_roots"),
    method<cmplx_chebyshev_roots>("chebyshev_roots"),
    method<lens_images>("lens_images"),
    method<cmplx_lens_magnification>("lens_magnification"),
    method<cmplx_lens_disc>("lens_disc"),
    method<cmplx_lens_model>("lens_model"),
    method<cmplx_lens_caustics>("lens_caustics"),
    method<cmplx_multilens_disc>("multilens_disc"),
    method<multilens_images>("multilens_images"),
    method<cmplx_multilens_caustics>("multilens_caustics"),
    method<multilens_model>("multilens_model"),
    {"status_message", status_message, METH_O, nullptr},
    {"instruction_set", instruction_set, METH_NOARGS, nullptr},
    {}
  };
  static PyModuleDef definition{
      PyModuleDef_HEAD_INIT, "_core", nullptr, -1, methods, nullptr, nullptr, nullptr, nullptr};
  PyObject* module = PyModule_Create(&definition);
  if (module != nullptr &&
      (PyModule_AddIntConstant(module, "lacks_xsimd", lacks_xsimd) != 0 ||
       PyModule_AddIntConstant(module, "max_quad_degree", max_quad_degree) != 0))
    Py_CLEAR(module);
#ifdef Py_GIL_DISABLED
  // It has no state, and any number of threads may call the library.
  if (module != nullptr) PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED);
#endif
  return module;
}
