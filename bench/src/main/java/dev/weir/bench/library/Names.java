package dev.weir.bench.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Base32;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The accounts, addresses and words of the made-up data. Each is a function of its number. */
public final class Names {
    public static final Nsid TRACK = new Nsid("fm.plyr.track");
    public static final Nsid LIKE = new Nsid("fm.plyr.like");
    public static final Nsid LIST = new Nsid("fm.plyr.list");
    public static final Nsid ENTRY = new Nsid("com.whtwnd.blog.entry");
    public static final Nsid PUBLICATION = new Nsid("site.standard.publication");
    public static final Nsid DOCUMENT = new Nsid("site.standard.document");
    static final String DID_PREFIX = "did:plc:made";

    private static final List<String> SYLLABLES = List.of(
            "ka lo mi ren sol tu vel an dor ex fi gra hol is jun mar nor o pel qui ro sta té ul wen zy".split(" ", -1));
    private static final int VOCABULARY = 15_000;
    private static final Instant FIRST_KEY = Instant.parse("2025-01-01T00:00:00Z");

    private Names() {}

    public static Did did(int account) {
        return new Did(DID_PREFIX
                + Base32.encode(Sha256.of(("account " + account).getBytes(UTF_8)))
                        .substring(0, 20));
    }

    public static String handle(int account) {
        return "member" + account + ".test";
    }

    public static RecordUri uri(Did author, Nsid collection, long number) {
        return new RecordUri(
                author,
                new RepoPath(
                        collection,
                        new RecordKey(Tid.at(FIRST_KEY.plusMillis(number)).value())));
    }

    /** Words are as unevenly used as in a language: the commonest is about one in fourteen. */
    public static String word(Random random) {
        StringBuilder word = new StringBuilder();
        for (int rest = SYLLABLES.size() + (int) Math.pow(VOCABULARY, random.nextDouble());
                rest > 0;
                rest /= SYLLABLES.size()) {
            word.append(SYLLABLES.get(rest % SYLLABLES.size()));
        }
        return word.toString();
    }

    public static String words(Random random, int count) {
        return Stream.generate(() -> word(random)).limit(count).collect(joining(" "));
    }

    /** One of so many, and most often one of the first. */
    public static int favourite(Random random, int among) {
        return (int) (among * Math.pow(random.nextDouble(), 3));
    }
}
