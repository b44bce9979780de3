package io.dyad.io;

import static io.dyad.io.Case.noted;
import static io.dyad.io.Case.quiet;
import static io.dyad.io.Case.refused;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Headers, labels and totals around the entries. */
class LayoutTest {
    static List<Case> headers() {
        return List.of(
                noted("Na,Cl\n1.5,2\n3,-4\n", "1.5 2; 3 -4", "a header: 'Na Cl'"),
                noted("I1,I2\n1.5,2\n3,-4\n", "1.5 2; 3 -4", "a header"),
                noted("O2\n1.5\n3\n", "1.5; 3", "a header"),
                noted("1a;1b\n1,5;2\n", "1.5 2", "a header"),
                noted("l1 l2\n1.5 2\n", "1.5 2", "a header"),
                noted("log(x),x^2\n1.5,2\n", "1.5 2", "a header"),
                noted("pi,e\n1.5,2\n", "1.5 2", "a header"),
                noted("2024-01,2024-02\n1.5,2\n", "1.5 2", "a header"),
                noted("name,2020,2021\nnorth,1.5,2\nsouth,3,-4\n", "1.5 2; 3 -4", "--no-header keeps it"),
                noted("name,2020,2021,Change\nnorth,1.5,2,7\n", "1.5 2 7", "a header"),
                noted("\"2020\",\"7\"\n1.5,2\n", "1.5 2", "a header"),
                quiet("2020,2021\n1.5,2\n", "2020 2021; 1.5 2").with("--no-header"),
                noted("0-10,10-20\n1.5,2\n", "1.5 2", "a header").with("--header"),
                refused("0-10,10-20\n1.5,2\n", "--header"),
                refused("x,2020\n1.5,2\n", "--header"),
                refused("l5\n2\n", "'l5' is not a number"),
                refused("NA,NA\n1,2\n", "not a finite number"),
                refused("Err:502,Err:502\n1,2\n", "not a finite number"));
    }

    @ParameterizedTest
    @MethodSource
    void headers(Case file) throws IOException {
        file.check();
    }

    static List<Case> formulasAreNoHeader() {
        return List.of(
                refused("sqrt(2),sqrt(3)\n1,2\n", "line 1, column 1: 'sqrt(2)' is not a number but a formula"),
                refused("=A2+1,=SUM(B2:B3)\n1,2\n", "formula"),
                refused("pi/2 pi/4\n1 2\n", "formula"),
                refused("2*pi;exp(1)\n1;2\n", "formula"),
                refused("Sqrt[2]\n1\n", "formula"),
                refused("np.sqrt(2),Math.PI/2\n1,2\n", "formula"),
                refused("cos(t),-sin(t)\n1,2\n", "line 1"),
                refused("sqrt(2),1\nsqrt(3),2\n", "formula"),
                refused("sqrt(2),pi,e\n1,2,3\n", "formula"),
                refused("SUM(A2:A3),SUM(B2:B3)\n1,2\n", "formula"),
                refused("2i,3j\n1,2\n", "complex"));
    }

    @ParameterizedTest
    @MethodSource
    void formulasAreNoHeader(Case file) throws IOException {
        file.check();
    }

    static List<Case> labels() {
        return List.of(
                noted("day,a,b\n2024-01-05,1.5,2\n2024-01-06,3,-4\n", "1.5 2; 3 -4", "row labels"),
                noted("05.01.2024;1,5;2\n06.01.2024;3;-4\n", "1.5 2; 3 -4", "row labels"),
                noted("1/5/2024 9:30 AM,1.5,2\n1/6/2024 9:30 AM,3,-4\n", "1.5 2; 3 -4", "row labels"),
                noted("2024-01-05T09:30:00Z\t1.5\n2024-01-06T09:30:00Z\t3\n", "1.5; 3", "row labels"),
                noted("2024-01-05 09:30 1.5 2\n2024-01-06 09:30 3 -4\n", "1.5 2; 3 -4", "row labels"),
                noted("2024Q1,1.5\n2024Q2,3\n", "1.5; 3", "row labels"),
                noted("\"7\",1.5,2\n\"9\",3,-4\n", "1.5 2; 3 -4", "row labels"),
                noted("\"id\",\"a\"\n\"x\",1.5\n\"2\",3\n", "1.5; 3", "row labels"),
                noted("age,a\n0-10,1.5\n10-20,3\n", "1.5; 3", "row labels"),
                noted("New York 1.5 2\nRome 3 -4\nSan Luis Obispo 5 7\n", "1.5 2; 3 -4; 5 7", "'New York'"),
                quiet("\"1,234.5\",2\n\"3,000.5\",4\n", "1234.5 2; 3000.5 4"),
                refused("1O,2\n3O,4\n", "'1O' is not a number"),
                refused("a 1 2\n...\nz 3 4\n", "cut short"));
    }

    @ParameterizedTest
    @MethodSource
    void labels(Case file) throws IOException {
        file.check();
    }

    static List<Case> whatMayBeNoEntryGetsANote() {
        return List.of(
                noted("2020,2021\n1.5,2\n", "2020 2021; 1.5 2", "header of years; --header"),
                noted("name,2010,2020\nnorth,1,2\n", "2010 2020; 1 2", "header of years; --header"),
                noted("name,1,2\nnorth,5,3\n", "1 2; 5 3", "--header"),
                noted("20240105,20240106\n1.5,2\n", "20240105 20240106; 1.5 2", "header of dates; --header"),
                noted("a,b\n1.005,2\n3.004,4\n4.01,6\n", "1.005 2; 3.004 4; 4.01 6", "totals"),
                noted("5%,95%\n1.5,2\n", "0.05 0.95; 1.5 2", "--header"),
                noted("0,1,2\n5,6,7\n", "0 1 2; 5 6 7", "counts from 0"),
                noted("2 2\n1.5 2\n3 -4\n", "2 2; 1.5 2; 3 -4", "the size of the rest"),
                noted("year,a\n2020,7\n2021,8\n", "2020 7; 2021 8", "--labels"),
                noted("20240105,7.5\n20240109,8\n", "20240105 7.5; 20240109 8", "--labels"),
                noted(
                        ",a,b\nx,1,2\nGrand Total,9,9\n",
                        "1 2; 9 9",
                        "line 3 was taken for entries, though it looks like a row of totals"),
                noted("a,b\n0.1,0\n0.2,4\n0.3,4\n", "0.1 0; 0.2 4; 0.3 4", "totals"),
                noted("1.5,2\n3,4\n4.5,6\n", "1.5 2; 3 4; 4.5 6", "totals"),
                noted("a,b,Sum\n5,2,7\n", "5 2 7", "named 'Sum'"),
                quiet("0,1\n1,0\n", "0 1; 1 0"),
                quiet("1 0\n0 1\n1 1\n", "1 0; 0 1; 1 1"),
                quiet("1\n2\n3\n", "1; 2; 3"),
                quiet("2020,2021\n1999,2000\n", "2020 2021; 1999 2000").with("--delimiter comma"));
    }

    @ParameterizedTest
    @MethodSource
    void whatMayBeNoEntryGetsANote(Case file) throws IOException {
        file.check();
    }

    static List<Case> nothingIsDroppedInSilence() {
        return List.of(
                refused("mpg,weight,name\n24,2430,rover 100\n31,1950,fiat 128\n", "line 2, column 3"),
                refused("24;2430,5;rover 100\n31;1950;fiat 128\n", "line 1, column 3"),
                refused("a|24|3er 320\nb|31|a4 2\n", "column 3"),
                noted("1,2-dichloroethane 1.5\n1,4-dioxane 3\n", "1.5; 3", "row labels"),
                refused("4\n\"\"\n6\n7\n", "line 2, column 1: the cell is empty"),
                refused("x\n4\n6\n\"\"\n", "line 4, column 1: the cell is empty"),
                quiet("1.5,2\n\"\"\n3,-4\n", "1.5 2; 3 -4"));
    }

    @ParameterizedTest
    @MethodSource
    void nothingIsDroppedInSilence(Case file) throws IOException {
        file.check();
    }
}
