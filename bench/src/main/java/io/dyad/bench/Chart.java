package io.dyad.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.util.List;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** GFLOP/s against n, for LU on one thread. */
final class Chart {
    private record Line(String contender, String label, int colour) {}

    private static final List<Line> LINES = List.of(
            new Line("dyad", "Dyad", 0x1f6fb2),
            new Line("openblas", "OpenBLAS", 0xd9730d),
            new Line("scalar", "Dyad scalar", 0x7fb8e0),
            new Line("ojalgo", "ojAlgo", 0x3a9a5b),
            new Line("ejml", "EJML", 0x8a5fb0));

    private Chart() {}

    static void write(Path file, List<Case> cases, List<Width> widths, String processor) throws IOException {
        XYSeriesCollection data = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
        for (Line line : LINES) {
            for (Width width : widths) {
                XYSeries series = series(line, cases, width);
                if (!series.isEmpty()) {
                    float[] dashes = width.jvm().bits() < Jvm.WIDEST ? new float[] {5, 4} : new float[] {1, 0};
                    renderer.setSeriesPaint(data.getSeriesCount(), new Color(line.colour));
                    renderer.setSeriesStroke(
                            data.getSeriesCount(),
                            new BasicStroke(2.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
                    data.addSeries(series);
                }
            }
        }
        JFreeChart chart = ChartFactory.createXYLineChart("LU on one thread, " + processor, "n", "GFLOP/s", data);
        XYPlot plot = chart.getXYPlot();
        LogAxis orders = new LogAxis("n");
        orders.setBase(2);
        orders.setTickUnit(new NumberTickUnit(1));
        orders.setNumberFormatOverride(new DecimalFormat("0"));
        orders.setLabelFont(plot.getRangeAxis().getLabelFont());
        orders.setTickLabelFont(plot.getRangeAxis().getTickLabelFont());
        plot.setDomainAxis(orders);
        plot.setRenderer(renderer);
        plot.setBackgroundPaint(Color.WHITE);
        plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
        plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
        ChartUtils.saveChartAsPNG(file.toFile(), chart, 860, 460);
    }

    private static XYSeries series(Line line, List<Case> cases, Width width) {
        boolean simd = LINES.indexOf(line) < 2;
        XYSeries series = new XYSeries(line.label + (simd ? ", " + width.jvm().bits() + " bits" : ""));
        // The orders in round thousands would sit on top of the powers of two beside them.
        cases.stream()
                .filter(c -> c.job().equals("lu")
                        && c.n() == c.other()
                        && c.n() % 1000 != 0
                        && width.alone().has(c, line.contender))
                .forEach(c -> series.add(c.n(), width.alone().gigaflops(c, line.contender)));
        return series;
    }
}
