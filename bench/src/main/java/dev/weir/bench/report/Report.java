package dev.weir.bench.report;

import java.util.Locale;

/** Prints figures, and remembers whether any has missed its goal. */
public final class Report {
    private boolean hasMissed;

    public void figure(String label, double value, String meaning) {
        System.out.println(
                String.format(Locale.ROOT, value < 100 ? "%-11s%,8.1f %s" : "%-11s%,8.0f %s", label, value, meaning));
    }

    public void atLeast(int goal, String label, double value, String meaning) {
        judge(value >= goal, label, value, meaning + " (at least " + goal + ")");
    }

    public void under(int goal, String label, double value, String meaning) {
        judge(value < goal, label, value, meaning + " (under " + goal + ")");
    }

    private void judge(boolean isMet, String label, double value, String meaning) {
        hasMissed |= !isMet;
        figure(label, value, meaning + (isMet ? "  ok" : "  MISSED"));
    }

    public boolean hasMissed() {
        return hasMissed;
    }
}
