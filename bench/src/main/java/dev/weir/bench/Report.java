package dev.weir.bench;

import java.util.Locale;

/** Prints figures, and remembers whether any has missed its goal. */
final class Report {
    private boolean hasMissed;

    void figure(String label, double value, String meaning) {
        System.out.println(
                String.format(Locale.ROOT, value < 100 ? "%-11s%,8.1f %s" : "%-11s%,8.0f %s", label, value, meaning));
    }

    void atLeast(int goal, String label, double value, String meaning) {
        judge(value >= goal, label, value, meaning + " (at least " + goal + ")");
    }

    void under(int goal, String label, double value, String meaning) {
        judge(value < goal, label, value, meaning + " (under " + goal + ")");
    }

    private void judge(boolean isMet, String label, double value, String meaning) {
        hasMissed |= !isMet;
        figure(label, value, meaning + (isMet ? "  ok" : "  MISSED"));
    }

    boolean hasMissed() {
        return hasMissed;
    }
}
