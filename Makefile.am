ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(top_srcdir) -I$(top_srcdir)/include -D_POSIX_C_SOURCE=200809L $(KERNEL_CPPFLAGS) $(MPFR_CFLAGS) \
              $(JANSSON_CFLAGS) $(CMOCKA_CFLAGS)
# WARNING_FLAGS comes from the command line or the environment, as in `make WARNING_FLAGS=-Werror`.
AM_CFLAGS = -std=c11 -Wall -Wextra $(WARNING_FLAGS) -ffp-contract=off -fno-math-errno -fvisibility=hidden \
            $(OPENMP_CFLAGS)

# Each folder's module.mk adds to these lists. lane_sources are compiled once for each kernel.
library_sources =
lane_sources =
cli_sources =
test_support_sources =
noinst_HEADERS =
pkginclude_HEADERS =
include_HEADERS = include/tmgo.h
bin_PROGRAMS =
check_PROGRAMS =
check_LTLIBRARIES =
EXTRA_PROGRAMS =
EXTRA_LTLIBRARIES =
TESTS =
EXTRA_DIST = LICENSE README.md quickstart .ci/run .ci/requirements.txt .clang-format .clang-tidy pyproject.toml
CLEANFILES =
lint_flags = $(DEFS) $(AM_CPPFLAGS) -std=c11 $(OPENMP_CFLAGS)

# The program and the tests link libcore, which keeps the internal symbols and needs no loader wrapper.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = $(library_sources) $(lane_sources)
libcore_la_LIBADD = $(MPFR_LIBS)

if HAVE_AVX2
noinst_LTLIBRARIES += libavx2.la
libavx2_la_SOURCES = $(lane_sources)
libavx2_la_CFLAGS = $(AM_CFLAGS) $(AVX2_CFLAGS) $(AVX2_TUNING) -DTMGO_LANES_AVX2
libcore_la_LIBADD += libavx2.la
endif

if HAVE_AVX512
noinst_LTLIBRARIES += libavx512.la
libavx512_la_SOURCES = $(lane_sources)
libavx512_la_CFLAGS = $(AM_CFLAGS) $(AVX512_CFLAGS) $(AVX512_TUNING) -DTMGO_LANES_AVX512
libcore_la_LIBADD += libavx512.la
endif

lib_LTLIBRARIES = libtmgo.la
libtmgo_la_SOURCES =
libtmgo_la_LIBADD = libcore.la
libtmgo_la_LDFLAGS = -version-info 0:0:0 -no-undefined

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = tmgo.pc

include base/module.mk
include interval/module.mk
include tm/module.mk
include model/module.mk
include local/module.mk
include go/module.mk
include parallel/module.mk
include beam/module.mk
include cli/module.mk
include bench/module.mk
include examples/module.mk
include tests/module.mk

# docs/ and examples/ are distributed and installed whole, less what a build in the source tree leaves there.
list_manual = cd '$(srcdir)' && find docs examples -name '.*' -prune -o -type f ! -name '*.o' ! -name '*.lo' \
              ! -name '*.log' ! -name '*.trs' ! -name '*~' ! -name '*.pyc' -name '*.*' -print
copy_manual = ($(list_manual)) | while read -r file; do \
                  $(MKDIR_P) "$$target/$${file%/*}" && rm -f "$$target/$$file" && \
                  cp "$(srcdir)/$$file" "$$target/$$file" && chmod u+w,a+r "$$target/$$file" || exit 1; \
              done

dist-hook:
	target='$(distdir)'; $(copy_manual)

install-data-local:
	target='$(DESTDIR)$(docdir)'; $(copy_manual) && rm -f "$$target/examples/module.mk"

uninstall-local:
	($(list_manual)) | while read -r file; do rm -f "$(DESTDIR)$(docdir)/$$file"; done

doc_DATA = LICENSE README.md

distclean-local:
	rm -rf archives

# `make -s show-lane_sources` prints that variable, for scripts.
show-%:
	@printf '%s\n' $($*)
