// The exact peer: FLINT, on matrices that are set up once in its own types. bench/run compiles it.
#include <flint/flint.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpz_mat.h>
#include <flint/nmod_mat.h>
#include <jni.h>

#include <functional>
#include <map>
#include <sstream>
#include <string>

namespace {

// One matrix as fractions, as their numerators, and as residues. It lasts as long as the fork.
struct Operand {
    fmpq_mat_t q;
    fmpz_mat_t z;
    nmod_mat_t p;

    Operand(int rows, int columns, ulong modulus) {
        fmpq_mat_init(q, rows, columns);
        fmpz_mat_init(z, rows, columns);
        nmod_mat_init(p, rows, columns, modulus);
    }

    void read(std::istream& entries) {
        for (slong i = 0; i < q->r; i++) {
            for (slong j = 0; j < q->c; j++) {
                std::string entry;
                entries >> entry;
                fmpq_set_str(fmpq_mat_entry(q, i, j), entry.c_str(), 10);
                fmpz_set(fmpz_mat_entry(z, i, j), fmpq_mat_entry_num(q, i, j));
            }
        }
        fmpz_mat_get_nmod_mat(p, z);
    }
};

struct Job {
    Operand a, b, x;
    // What a routine leaves to be compared with Dyad's answer: a rank, a determinant, or a result's first entry.
    fmpq_t witness;
    fmpz_t denominator;

    Job(int n, int sides, ulong modulus) : a(n, n, modulus), b(n, sides, modulus), x(n, sides, modulus) {
        fmpq_init(witness);
        fmpz_init(denominator);
    }

    void show(slong value) { fmpq_set_si(witness, value, 1); }
    void showFraction() { fmpq_set(witness, fmpq_mat_entry(x.q, 0, 0)); }
    void showInteger() { fmpq_set_fmpz_frac(witness, fmpz_mat_entry(x.z, 0, 0), denominator); }
    void showResidue() { show(nmod_mat_entry(x.p, 0, 0)); }
};

const std::map<std::string, std::function<void(Job&)>> ROUTINES = {
    {"fmpz_mat_det", [](Job& j) { fmpz_mat_det(fmpq_numref(j.witness), j.a.z); }},
    {"fmpq_mat_det", [](Job& j) { fmpq_mat_det(j.witness, j.a.q); }},
    {"nmod_mat_det", [](Job& j) { j.show(nmod_mat_det(j.a.p)); }},
    {"fmpz_mat_solve", [](Job& j) { fmpz_mat_solve(j.x.z, j.denominator, j.a.z, j.b.z), j.showInteger(); }},
    {"fmpq_mat_solve_fmpz_mat_dixon", [](Job& j) { fmpq_mat_solve_fmpz_mat_dixon(j.x.q, j.a.z, j.b.z), j.showFraction(); }},
    {"fmpq_mat_solve", [](Job& j) { fmpq_mat_solve(j.x.q, j.a.q, j.b.q), j.showFraction(); }},
    {"fmpq_mat_solve_dixon", [](Job& j) { fmpq_mat_solve_dixon(j.x.q, j.a.q, j.b.q), j.showFraction(); }},
    {"nmod_mat_solve", [](Job& j) { nmod_mat_solve(j.x.p, j.a.p, j.b.p), j.showResidue(); }},
    {"fmpz_mat_rank", [](Job& j) { j.show(fmpz_mat_rank(j.a.z)); }},
    {"fmpz_mat_rref", [](Job& j) { j.show(fmpz_mat_rref(j.x.z, j.denominator, j.a.z)); }},
    {"nmod_mat_rank", [](Job& j) { j.show(nmod_mat_rank(j.a.p)); }},
    {"fmpz_mat_inv", [](Job& j) { fmpz_mat_inv(j.x.z, j.denominator, j.a.z), j.showInteger(); }},
    {"fmpz_mat_nullspace", [](Job& j) { j.show(fmpz_mat_nullspace(j.x.z, j.a.z)); }},
    {"fmpz_mat_mul", [](Job& j) { fmpz_mat_mul(j.x.z, j.a.z, j.b.z), fmpz_one(j.denominator), j.showInteger(); }},
};

std::string text(JNIEnv* env, jstring string) {
    const char* characters = env->GetStringUTFChars(string, nullptr);
    std::string copy = characters;
    env->ReleaseStringUTFChars(string, characters);
    return copy;
}

}  // namespace

extern "C" JNIEXPORT jlong JNICALL Java_io_dyad_bench_Flint_open(
        JNIEnv* env, jclass, jint n, jint sides, jlong modulus, jstring entries) {
    auto* job = new Job(n, sides, modulus);
    std::istringstream stream(text(env, entries));
    job->a.read(stream);
    job->b.read(stream);
    return reinterpret_cast<jlong>(job);
}

extern "C" JNIEXPORT void JNICALL Java_io_dyad_bench_Flint_run(JNIEnv* env, jclass, jlong job, jstring routine) {
    ROUTINES.at(text(env, routine))(*reinterpret_cast<Job*>(job));
}

extern "C" JNIEXPORT jstring JNICALL Java_io_dyad_bench_Flint_witness(JNIEnv* env, jclass, jlong job) {
    char* digits = fmpq_get_str(nullptr, 10, reinterpret_cast<Job*>(job)->witness);
    jstring result = env->NewStringUTF(digits);
    flint_free(digits);
    return result;
}

extern "C" JNIEXPORT jstring JNICALL Java_io_dyad_bench_Flint_version(JNIEnv* env, jclass) {
    return env->NewStringUTF(FLINT_VERSION);
}
