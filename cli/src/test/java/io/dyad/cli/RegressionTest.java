package io.dyad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code lstsq} on a table's columns. */
class RegressionTest {
    /** y = 1 + 2t, with residuals of 1, −1, −1 and 1. */
    private static final String LINE = "site,t,y,w\na,0,2,1\nb,1,2,1\nc,2,4,1\nd,3,8,1\n";

    private static Run lstsq(String table, String options) {
        return Run.line(table, "lstsq - " + options);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--response Y --columns t",
                "--response 3 --columns 2",
                "--response y --weights w",
                "--response y --weights w --exact"
            })
    void aLineHasItsTextbookFigures(String options) {
        assertThat(lstsq(LINE, options + " --intercept").out()).contains("""
                          name       estimate  standard error
                          intercept         1         1.18322
                          t                 2        0.632456
                        residual standard deviation: 1.41421 on 2 degrees of freedom
                        R-squared: 0.833333
                        """);
        assertThat(lstsq(LINE, options + " --intercept --json").out())
                .contains(
                        "\"names\":[\"intercept\",\"t\"]",
                        "\"rSquared\":0.83333333333333",
                        "\"standardErrors\":[[1.183215956619",
                        "\"degreesOfFreedom\":2");
    }

    @Test
    void whatIsLeftOutIsSaid() {
        Run run = lstsq(LINE, "--response y");
        assertThat(run.err()).contains("left out, as text or labels: site");
        assertThat(run.out()).contains("R-squared: 0.833333\n");
        assertThat(lstsq(LINE, "--response y --columns t").out()).contains("R-squared: 0.938312, about zero");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --exact"})
    void aWeightCountsARowSoManyTimes(String arithmetic) {
        String out = lstsq("y,w\n1,3\n5,1\n100,0\n", "--response y --weights w --intercept" + arithmetic)
                .out();
        assertThat(out).containsPattern("intercept +2 +1.73205").contains("on 1 degree of freedom", "R-squared: 0\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --exact"})
    void dependentColumnsAreNamedInTheirSets(String arithmetic) {
        String table =
                "y,m,f,t,cm,mm,none\n1,1,0,5,1,10,0\n3,0,1,2,2,20,0\n2,1,0,7,4,40,0\n6,0,1,1,3,30,0\n4,1,0,3,9,90,0\n9,0,1,8,5,50,0\n";
        assertThat(lstsq(table, "--response y --intercept" + arithmetic).out())
                .contains(
                        "depend on one another: intercept, m, f\n",
                        "depend on one another: cm, mm\n",
                        "all zeros: none\n")
                .containsPattern("\n  t +\\S+ +\\d")
                .containsPattern("\n  cm +\\S+ +none");
        assertThat(lstsq(table, "--response y --intercept --json" + arithmetic).out())
                .contains("\"standardErrors\":[[null],[null],[null],[0.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    t,y/1,2/2,3 | --response z | no column 'z'; choose among t, y, or give a number from 1 to 2
                    t,y/1,2/2,3 | --response y --columns t,3 | no column '3'
                    t,y/1,2/2,3 | --response y --columns t,y | 'y' is the response
                    t,t,y/1,2,3/2,3,5 | --response y --columns t | columns 1, 2 are all named 't'
                    t,y/1,2/,3/4,5 | --response y | line 3, column 1: the cell is empty
                    t,y/a,2/b,3 | --response y | no other numeric column
                    t,y/a,2/b,3 | --response t | line 2, column 1: 'a' is not a number
                    t,y,w/1,2,1//2,3,-4 | --response y --weights w | the weight on line 4 is -4
                    t,y,w/1,2,1/2,3,-4 | --response y --weights w --exact | the weight on line 3 is -4
                    t,y/1,2/2,3 | --augmented --intercept | need --response
                    t,y/1,2/2,3 | --augmented --response y | give one of
                    """)
    void aMistakeIsNamed(String lines, String options, String message) {
        Run run = lstsq(lines.replace('/', '\n'), options);
        assertThat(run.err()).contains(message);
        assertThat(run.status()).isEqualTo(2);
    }
}
