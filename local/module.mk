library_sources += local/dense.h
library_sources += local/genetic.c local/genetic.h
library_sources += local/inverse_hessian.c local/inverse_hessian.h
library_sources += local/lapack.c local/lapack.h
library_sources += local/quasi_newton.c local/quasi_newton.h
