// The batch peer: Eigen's LU at fixed sizes, a whole batch in one call. bench/run compiles it.
#include <jni.h>

#include <Eigen/Dense>

namespace {

// Each member takes all its solves at once, while its factors are in the cache. Its sides lie a whole batch apart.
template <int N>
void solve(int count, int solves, const double* a, const double* b, double* x) {
    using Square = Eigen::Matrix<double, N, N>;
    using Column = Eigen::Matrix<double, N, 1>;
    for (int k = 0; k < count; k++, a += N * N, b += N, x += N) {
        Eigen::Map<Column> answer(x);
        const auto lu = Eigen::Map<const Square>(a).partialPivLu();
        for (int side = 0; side < solves; side++) {
            answer = lu.solve(Eigen::Map<const Column>(b + side * count * N));
        }
    }
}

template <int... ORDERS>
bool solveAtOneOf(int n, int count, int solves, const double* a, const double* b, double* x) {
    return ((n == ORDERS && (solve<ORDERS>(count, solves, a, b, x), true)) || ...);
}

}  // namespace

extern "C" JNIEXPORT jboolean JNICALL Java_io_dyad_bench_Eigen_solve(
        JNIEnv* env, jclass, jint n, jint count, jint solves, jdoubleArray matrices, jdoubleArray sides,
        jdoubleArray answers) {
    // Critical access pins the arrays, so that the peer pays for no copy.
    auto* a = static_cast<double*>(env->GetPrimitiveArrayCritical(matrices, nullptr));
    auto* b = static_cast<double*>(env->GetPrimitiveArrayCritical(sides, nullptr));
    auto* x = static_cast<double*>(env->GetPrimitiveArrayCritical(answers, nullptr));
    bool compiled = solveAtOneOf<2, 3, 4, 6, 8, 9, 12, 16, 20, 24, 32, 64>(n, count, solves, a, b, x);
    env->ReleasePrimitiveArrayCritical(answers, x, 0);
    env->ReleasePrimitiveArrayCritical(sides, b, JNI_ABORT);
    env->ReleasePrimitiveArrayCritical(matrices, a, JNI_ABORT);
    return compiled;
}

extern "C" JNIEXPORT jstring JNICALL Java_io_dyad_bench_Eigen_version(JNIEnv* env, jclass) {
    return env->NewStringUTF(EIGEN_MAKESTRING(EIGEN_WORLD_VERSION.EIGEN_MAJOR_VERSION.EIGEN_MINOR_VERSION));
}
