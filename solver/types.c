#include <ellcover/types.h>

const char *ell_version(void) {
    return ELL_VERSION;
}

const char *ell_status_text(ell_status status) {
    switch (status) {
    case ELL_OK:
        return "success";
    case ELL_INVALID:
        return "invalid argument";
    case ELL_UNDECIDED:
        return "undecided";
    case ELL_STOPPED:
        return "stopped at a limit";
    case ELL_UNSUPPORTED:
        return "not supported";
    case ELL_NO_MEMORY:
        return "out of memory";
    }
    return "unknown status";
}

bool ell_isa_available(ell_isa isa) {
#ifdef ELL_HAVE_X86_KERNELS
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == ELL_ISA_AVX2)
        return avx2;
    if (isa == ELL_ISA_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#endif
    return isa == ELL_ISA_BEST || isa == ELL_ISA_PORTABLE;
}

ell_isa ell_isa_resolve(ell_isa isa) {
    if (isa != ELL_ISA_BEST)
        return isa;
    if (ell_isa_available(ELL_ISA_AVX512))
        return ELL_ISA_AVX512;
    return ell_isa_available(ELL_ISA_AVX2) ? ELL_ISA_AVX2 : ELL_ISA_PORTABLE;
}

const char *ell_isa_name(ell_isa isa) {
    static const char *const names[] = {"best", "portable", "avx2", "avx512"};
    return (unsigned)isa <= ELL_ISA_AVX512 ? names[isa] : "unknown";
}
