package io.dyad.io;

import static io.dyad.io.Case.noted;
import static io.dyad.io.Case.quiet;
import static io.dyad.io.Case.refused;

import io.dyad.Matrix;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Literals, which the languages that have them do not all read alike. */
class LiteralTest {
    static List<Case> readAsTheirLanguageMeansThem() {
        return List.of(
                quiet("Matrix([\n[3/2,  2],\n[  3, -4]])\n", "1.5 2; 3 -4"),
                quiet("tensor([[1.5, 2.],\n [3., -4.]], device='cuda:0', dtype=torch.float64)", "1.5 2; 3 -4"),
                quiet("array([[ True, False],\n [False,  True]])", "1 0; 0 1"),
                quiet("np.array([[1, 2]], dtype=np.int64)", "1 2"),
                quiet("Rational{Int64}[3//2 2//1; 3//1 -4//1]", "1.5 2; 3 -4"),
                quiet("A = [1.5, 2; ... first row\n 3, ... \n -4]", "1.5 2; 3 -4"),
                quiet(Samples.matrix("1.5 2; 3 -4e-9").toString(), "1.5 2; 3 -4e-9"),
                refused(Matrix.identity(30).toString(), "cut short"),
                refused("3x2 [[1.5, 2.0], [3.0, -4.0]]", "said to be 3x2"),
                quiet("Array2DRowRealMatrix{{1234.5,2.0},{3.0,-4.0}}", "1234.5 2; 3 -4"),
                quiet("BlockRealMatrix{{1.5,2.0}}\n", "1.5 2"),
                quiet("[1.5,  2]\n[  3, -4]\n", "1.5 2; 3 -4"),
                quiet("[1.5, 2],\n[3, -4]\n", "1.5 2; 3 -4"),
                refused("[1,5 2,5]\n[3,5 4,5]\n", "line 1, column 2"),
                refused("[1, 2]\n[3, ]\n", "line 2"),
                quiet("[1.5; 2;;]", "1.5; 2"),
                quiet("[[1.5 2]; [3 -4]]", "1.5 2; 3 -4"),
                quiet("[[\"3/2\",\"2\"],[\"3\",\"-4\"]]", "1.5 2; 3 -4"),
                quiet("array([1, 2,\n 3, 4])", "1 2 3 4"),
                quiet("[1, 2,\n 3]", "1 2 3"));
    }

    @ParameterizedTest
    @MethodSource
    void readAsTheirLanguageMeansThem(Case file) throws IOException {
        file.check();
    }

    static List<Case> whereLanguagesDifferItIsSaid() {
        return List.of(
                noted("[[1.5 2] [3 -4]]", "1.5 2; 3 -4", "MATLAB and Julia would join them"),
                noted("[1, 2,\n 3, 4]", "1 2 3 4", "as in Python"),
                noted(numPyVector(20), counting(100, 20), "one row, which NumPy has wrapped"),
                noted(
                        numPyVector(36),
                        counting(100, 18) + "; " + counting(118, 18),
                        "if they are one that NumPy has wrapped"),
                refused("[[1, 2] [3, 4]]", "columns in Julia"),
                refused("[1; 2;; 3; 4]", "two semicolons"),
                refused("[1 2;;; 3 4]", "two semicolons"),
                refused("diagonal_matrix([1, 2])", "may change the entries"),
                noted("[1 2\n%{\n3 4\n%}\n]", "1 2; 3 4", "block comment"),
                refused("[1 2 ... 8 9]", "cut short"),
                refused("np.diag([1, 2])", "'np.diag' may change the entries"),
                refused("% m\nA = inv([1 2; 3 4]);", "line 2: 'inv'"),
                refused("np.array([1.5, 2], dtype=int)", "would change the entry 1.5"),
                refused("np.array([1, 2], dtype=bool)", "would change the entry 2"),
                refused("array([[1., 1., ..., 1.],\n [1., 1., ..., 1.]])", "cut short"),
                refused("[1.0 2.0 … 9.0]", "cut short"));
    }

    @ParameterizedTest
    @MethodSource
    void whereLanguagesDifferItIsSaid(Case file) throws IOException {
        file.check();
    }

    private static String numPyVector(int length) {
        return IntStream.range(0, length)
                .mapToObj(k -> (100 + k) + (k == length - 1 ? "]" : k % 18 == 17 ? "\n " : " "))
                .collect(Collectors.joining("", "[", ""));
    }

    private static String counting(int from, int length) {
        return IntStream.range(from, from + length).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    }
}
