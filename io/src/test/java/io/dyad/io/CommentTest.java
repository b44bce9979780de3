package io.dyad.io;

import static io.dyad.io.Case.noted;
import static io.dyad.io.Case.quiet;
import static io.dyad.io.Case.refused;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Lines and cells that have a comment mark. */
class CommentTest {
    static List<Case> errorValuesAreRefused() {
        return List.of(
                refused("1,2\n#NV,4\n5,6\n", "line 2, column 1: '#NV'"),
                refused("#NV\n1\n2\n", "line 1, column 1: '#NV'"),
                refused("1;2\n#ЗНАЧ!;4\n", "line 2"),
                refused("1 2\n#¡VALOR! 4\n", "line 2"),
                refused("1,2\n#N/D,#N/D\n", "line 2"),
                refused("1,2\n#Unheard,4\n", "line 2"),
                refused("#UNHEARD,2\n3,4\n", "'#UNHEARD'"),
                refused("1\n#UNHEARD\n3\n", "line 2"),
                refused("1\t2\n#####\t4\n", "line 2"),
                refused("1 2\n  #NV 4\n", "line 2"),
                refused("1 #NV\n3 #NV\n", "column 2"),
                refused("1, #N/B\n3, #N/B\n", "column 2"),
                refused("1.5 2;\n#NV 4;\n", "#NV"));
    }

    @ParameterizedTest
    @MethodSource
    void errorValuesAreRefused(Case file) throws IOException {
        file.check();
    }

    static List<Case> labelsAreKept() {
        return List.of(
                noted(
                        "item,a,b\ncost,1.5,2\n% share,3,-4\n",
                        "1.5 2; 3 -4", "line 3, and any like it, was taken for a row with a label"),
                noted("item;a;b\n# of staff;1,5;2\ncost;3;-4\n", "1.5 2; 3 -4", "line 2"),
                noted("cost,1.5,2\n% share,\"3,000.5\",-4\n", "1.5 2; 3000.5 -4", "line 2"),
                noted("id,a,b\n#1,1.5,2\n#2,3,-4\n", "1.5 2; 3 -4", "row labels"),
                noted("#1,1.5,2\n%,3,-4\n", "1.5 2; 3 -4", "row labels"),
                noted("cost 1.5 2\n% share 3 -4\n", "1.5 2; 3 -4", "line 2"),
                noted("site,a,b\nPlant #1,1.5,2\nShare % net,3,-4\n", "1.5 2; 3 -4", "'Plant #1'"),
                noted("Plant #1 1.5 2\nShare % net 3 -4\n", "1.5 2; 3 -4", "'Plant #1'"),
                noted("x,Plant #1,y\n1.5,2,3\n", "1.5 2 3", "a header: 'x Plant #1 y'")
                        .with("--header"),
                noted("Room 5 #1,1.5,2\nRoom 5 #2,3,-4\n", "1.5 2; 3 -4", "'Room 5 #1'"),
                noted("5 % rate,1.5\n7 % rate,3\n", "5; 7", "in quotation marks"),
                refused("cost,1,2\n% share,,3\n", "line 2, column 2"),
                refused("cost,1,2\n% share,NA,3\n", "line 2, column 2"),
                noted("cost,1,2\n% share,3\n", "1 2", "a comment, though it ends in numbers"),
                noted("#,a\n1,1.5\n2,3\n", "1 1.5; 2 3", "--labels"));
    }

    @ParameterizedTest
    @MethodSource
    void labelsAreKept(Case file) throws IOException {
        file.check();
    }

    static List<Case> commentsStayComments() {
        return List.of(
                quiet("# x,y\n1.5,2 # one, 2\n% the \"next\" row\n// 7,7\n3,-4\n", "1.5 2; 3 -4"),
                quiet("# made in 2024\n#\n1.5 2\n#### part two ####\n3 -4 % last\n", "1.5 2; 3 -4"),
                noted("Results of 2024\nx\ty\n1.5\t2\n", "1.5 2", "a title"),
                noted("1.5\n#N=3\n3\n", "1.5; 3", "a comment"),
                noted("a,1.5\n% 1,2\nb,3\n", "1.5; 3", "a comment"),
                quiet("1.5 2 # left, 7\n3 -4 # right, 8\n", "1.5 2; 3 -4"),
                quiet("# a column\n1.5\n# more of it\n3\n", "1.5; 3"),
                noted("1.5,2\n# 7,7\n3,-4\n", "1.5 2; 3 -4", "line 2, and any like it, was taken for a comment"),
                noted("# A\n1 2\n3 4\n\n# B\n5 6\n7 8\n", "1 2; 3 4; 5 6; 7 8", "the comment on line 5"),
                noted("% A\n1,2\n3,4\n% B\n5,6\n", "1 2; 3 4; 5 6", "the comment on line 4"),
                noted("1.5 2\n\n// b\n3 -4\n", "1.5 2; 3 -4", "the comment on line 3"),
                quiet("1.5 2\n3 -4\n# the end\n", "1.5 2; 3 -4"),
                noted("%{\n9 9\n%}\n1.5 2\n", "9 9; 1.5 2", "its block"),
                noted("#rows,2\n1.5,2\n3,-4\n", "1.5 2; 3 -4", "a comment"),
                noted("a 1.5\n# block 2\nb 3\n", "1.5; 3", "a comment"),
                noted("# run,7\nname,x\na,1.5\n", "1.5", "a comment"),
                refused("1,2\n% so,\"odd\n3,4\n5,6\n", "line 2, column 1: a quotation mark in this comment"),
                refused("x y\n1.5 2\n# i 90 more rows\n", "cut short"));
    }

    @ParameterizedTest
    @MethodSource
    void commentsStayComments(Case file) throws IOException {
        file.check();
    }
}
