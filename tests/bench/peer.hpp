// Another library's solvers, loaded by path so that they can be timed beside ours.
#pragma once
#include <cmplx_roots_sg.h>
#include <dlfcn.h>

#include <cfenv>
#include <complex>
#include <functional>
#include <stdexcept>
#include <string>

namespace bench {

// Each routine is null if the library does not have it.
struct Peer {
  using Complex = std::complex<double>;
  using BinaryDiscs = void(double* magnifications, const Complex* sources, size_t count, double s,
                           double q, double rho, double gamma, double tolerance);
  using MultilensDiscs = void(double* magnifications, const Complex* sources, size_t count,
                              const Complex* positions, const double* masses, int lens_count,
                              double rho, double gamma, double tolerance);

  std::string name;
  void (*roots_gen)(Complex* roots, const Complex* poly, const int* degree, const int* polish,
                    const int* warm) = nullptr;
  void (*roots_5)(Complex* roots, int* changed, const Complex* poly,
                  const int* polish_only) = nullptr;
  std::function<BinaryDiscs> binary_discs = nullptr;
  std::function<MultilensDiscs> multilens_discs = nullptr;
  void (*zroots)(const Complex* poly, const int* degree, Complex* roots,
                 const int* polish) = nullptr;
  double (*magnification)(double s, double q, double x, double y) = nullptr;
  decltype(&cmplx_lens_model) lens_model = nullptr;

  bool is_earlier_release() const { return lens_model != nullptr; }
};

// One of our calls for discs, on one thread and with no statuses.
template <class Call>
auto as_peers(Call* call) {
  return
      [call](double* magnifications, auto... rest) { call(magnifications, nullptr, rest..., 1); };
}

inline Peer load_peer(const std::string& path) {
  int mode = RTLD_NOW | RTLD_LOCAL;
#ifdef RTLD_DEEPBIND
  mode |= RTLD_DEEPBIND;  // Its routines must call each other, and not ours of the same names.
#endif
  // Loading a library that was built with -ffast-math changes the floating-point mode.
  std::fenv_t environment;
  std::fegetenv(&environment);
  void* library = dlopen((path.find('/') == std::string::npos ? "./" + path : path).c_str(), mode);
  std::fesetenv(&environment);
  if (library == nullptr) throw std::runtime_error(dlerror());

  Peer peer{path.substr(path.rfind('/') + 1)};
  int found = 0;
  const auto look_up = [&](auto& routine, const char* symbol) {
    routine = reinterpret_cast<std::remove_reference_t<decltype(routine)>>(dlsym(library, symbol));
    found += routine != nullptr ? 1 : 0;
  };
  look_up(peer.roots_gen, "cmplx_roots_gen_");
  look_up(peer.roots_5, "cmplx_roots_5_");
  look_up(peer.zroots, "zroots_");
  look_up(peer.magnification, "binary_magnification");
  look_up(peer.lens_model, "cmplx_lens_model");
  const auto look_up_discs = [&](auto& routine, auto* own, const char* symbol, auto* ours,
                                 const char* our_symbol) {
    look_up(own, symbol);
    look_up(ours, our_symbol);
    routine = own;
    if (ours != nullptr) routine = as_peers(ours);
  };
  look_up_discs(peer.binary_discs, static_cast<Peer::BinaryDiscs*>(nullptr), "binary_discs",
                &cmplx_lens_disc, "cmplx_lens_disc");
  look_up_discs(peer.multilens_discs, static_cast<Peer::MultilensDiscs*>(nullptr),
                "multilens_discs", &cmplx_multilens_disc, "cmplx_multilens_disc");
  if (found == 0)
    throw std::runtime_error(path + " exports none of the routines that docs/speed.md names");
  return peer;
}

}  // namespace bench
