// The C calls as they are, for the Python modules beside this. Those check every array's type and
// length, so this module is private. An array comes by the buffer protocol, which is why one build
// suits NumPy 1 and 2. It uses Python's own API: a quintic takes a tenth longer through the leanest
// pybind11 binding, and twice as long through one with typed arrays.
#include <Python.h>
#include <cmplx_roots_sg.h>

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
  static PyMethodDef methods[] = {method<cmplx_version>("version"),
                                  method<cmplx_roots_solve>("roots_solve"),
                                  method<cmplx_roots_solve_real>("roots_solve_real"),
                                  method<cmplx_roots_batch>("roots_batch"),
                                  method<cmplx_roots_sorted>("roots_sorted"),
                                  method<cmplx_roots_distinct>("roots_distinct"),
                                  method<cmplx_real_roots>("real_roots"),
                                  method<cmplx_chebyshev_roots>("chebyshev_roots"),
                                  method<cmplx_lens_images>("lens_images"),
                                  method<cmplx_lens_magnification>("lens_magnification"),
                                  method<cmplx_lens_disc>("lens_disc"),
                                  method<cmplx_lens_model>("lens_model"),
                                  method<cmplx_lens_caustics>("lens_caustics"),
                                  method<cmplx_multilens_disc>("multilens_disc"),
                                  method<cmplx_multilens_images>("multilens_images"),
                                  method<cmplx_multilens_caustics>("multilens_caustics"),
                                  method<multilens_model>("multilens_model"),
                                  {"status_message", status_message, METH_O, nullptr},
                                  {"instruction_set", instruction_set, METH_NOARGS, nullptr},
                                  {}};
  static PyModuleDef definition{
      PyModuleDef_HEAD_INIT, "_core", nullptr, -1, methods, nullptr, nullptr, nullptr, nullptr};
  PyObject* module = PyModule_Create(&definition);
  if (module != nullptr && PyModule_AddIntConstant(module, "lacks_xsimd", lacks_xsimd) != 0)
    Py_CLEAR(module);
  return module;
}
