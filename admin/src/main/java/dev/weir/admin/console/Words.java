package dev.weir.admin.console;

import dev.weir.atproto.sync.RefusalReason;
import dev.weir.indexer.fit.Failure;
import dev.weir.storage.jobs.Job;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figures and names as the console shows them. */
public final class Words {
    private static final String UNKNOWN = "–";
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("d MMM, HH:mm:ss 'UTC'", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    private Words() {}

    public static String number(@Nullable Long count) {
        return count == null ? UNKNOWN : String.format(Locale.ENGLISH, "%,d", count);
    }

    /** A value of a chart, with the unit that suits it. */
    public record Figure(String number, String unit) {
        public String text() {
            return (number + ' ' + unit).strip();
        }
    }

    public static Figure figure(double value, String unit) {
        if (!Double.isFinite(value)) {
            return new Figure(UNKNOWN, "");
        } else if (!unit.equals("s") || value < 120) {
            return new Figure(rounded(value), unit);
        }
        return value < 7200 ? new Figure(rounded(value / 60), "min") : new Figure(rounded(value / 3600), "h");
    }

    private static String rounded(double value) {
        return value >= 10 || value == Math.rint(value)
                ? number(Math.round(value))
                : String.format(Locale.ENGLISH, "%.1f", value);
    }

    /** Rounded down, so that only all is 100. */
    public static long percent(long done, long total) {
        return total <= 0 ? 0 : Math.max(0, Math.min(100, done * 100 / total));
    }

    public static String time(Instant time) {
        return TIME.format(time);
    }

    /** As options, addresses and JSON have it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public static String title(Enum<?> constant) {
        return constant.name().charAt(0) + label(constant).substring(1).replace('_', ' ');
    }

    public static String sentence(String text) {
        return text.endsWith(".") ? text : text + '.';
    }

    /** What the frame did, or was. */
    public static String meaning(RefusalReason reason) {
        return switch (reason) {
            case MALFORMED_FRAME -> "Cannot be decoded, or lacks a field";
            case TOO_LARGE -> "Past one of the protocol's limits";
            case BAD_OPS -> "Its operations contradict themselves";
            case BAD_BLOCKS -> "A block is malformed, or does not match its CID";
            case COMMIT_MISMATCH -> "Holds another commit than it names";
            case OP_NOT_IN_TREE -> "Lists a change that was not signed";
            case PROOF_INCOMPLETE -> "Lacks a block that its proof needs";
            case UNLISTED_CHANGE -> "Changes more than it lists";
            case BAD_SIGNATURE -> "Not signed by the account's key";
            case UNKNOWN_DID -> "Its DID does not exist, or has no key or PDS";
            case LOOKUP_FAILED -> "Its DID document did not come in time";
            case FUTURE_REV -> "Dated too far ahead";
            case OLD_REV -> "Not newer than the account's last commit";
            case ALREADY_FETCHED -> "Came with a fetched repository, which is normal";
            case OLD_SEQ -> "Applied before, which is normal";
            case ACCOUNT_INACTIVE -> "Its account is inactive";
            case TOO_MANY_RECORDS -> "Its account is full, so new records were left out";
        };
    }

    /** Where and how the records are not valid. */
    public static String rule(Failure failure) {
        return (failure.place().isEmpty() ? "the record" : failure.place()) + ": "
                + (failure.constraint().isEmpty() ? "the data model" : failure.constraint());
    }

    /** It names the app, and nothing else that was asked. */
    public static String job(Job job) {
        return title(job.kind())
                + job.request().findText("app").map(app -> " of " + app).orElse("");
    }
}
