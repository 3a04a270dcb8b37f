package dev.weir.stratos.repos;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.lexicons.keys.Stub;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.members.IndexedRecords;
import dev.weir.stratos.members.Roster;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** Seals the records of a repository whose signer is known. Doing it twice is harmless, so a crash needs no more than that. */
public final class RepoImport {
    private static final int BATCH_RECORDS = 200;
    private static final int BATCH_BYTES = 4 << 20;

    /** What became of a record. The names are those of the answer's fields. */
    private enum Fate {
        STORED("stored", "Records stored"),
        NO_STUB("noStub", "kept but not served, having no stub"),
        OTHER_CID("otherCid", "kept but not served, their stubs naming other content"),
        SUPERSEDED("superseded", "already had from the service"),
        UNREADABLE("unreadable", "left out as malformed or too large");

        final String field;
        final String words;

        Fate(String field, String words) {
            this.field = field;
            this.words = words;
        }
    }

    private final Database database;
    private final PrivateStore store;
    private final IndexedRecords stubs;
    private final StratosMetrics metrics;

    /** The database is the primary one. */
    public RepoImport(Database database, PrivateStore store, IndexedRecords stubs, StratosMetrics metrics) {
        this.database = database;
        this.store = store;
        this.stubs = stubs;
        this.metrics = metrics;
    }

    /** Returns the numbers, and a {@code summary} of them. */
    public MapValue run(RepoSnapshot repo, Signer signer) {
        Commit commit = repo.commit();
        List<PrivateRecord> batch = new ArrayList<>();
        AtomicLong bytes = new AtomicLong();
        Map<Fate, Long> tally = new EnumMap<>(Fate.class);
        repo.forEach((key, cid) -> {
            Bytes block = repo.record(cid);
            addressOf(commit.did(), key)
                    .flatMap(uri -> PrivateRepos.decode(block)
                            .map(value -> new PrivateRecord(
                                    uri, signer.service(), cid.toString(), PrivateRecord.Origin.IMPORT, value)))
                    .ifPresentOrElse(batch::add, () -> count(tally, Fate.UNREADABLE));
            if (bytes.addAndGet(block.length()) >= BATCH_BYTES || batch.size() >= BATCH_RECORDS) {
                flush(batch, signer.service(), tally);
                bytes.set(0);
            }
        });
        flush(batch, signer.service(), tally);
        return describe(commit, signer, tally);
    }

    private static Optional<RecordUri> addressOf(Did author, String key) {
        try {
            return Optional.of(new RecordUri(author, RepoPath.parse(key)));
        } catch (SyntaxException e) {
            return Optional.empty();
        }
    }

    private void flush(List<PrivateRecord> batch, Did service, Map<Fate, Long> tally) {
        List<Fate> fates = database.call(sql -> {
            new Roster(sql, service).lock();
            return batch.stream().map(record -> keep(sql, record)).toList();
        });
        fates.forEach(fate -> count(tally, fate));
        batch.clear();
    }

    private Fate keep(Sql sql, PrivateRecord record) {
        return switch (store.put(sql, record)) {
            case TOO_LARGE -> Fate.UNREADABLE;
            case SUPERSEDED -> Fate.SUPERSEDED;
            case STORED ->
                stubs.find(sql, record.uri())
                        .flatMap(Stub::of)
                        .map(stub -> stub.isSoundAt(record.uri()) && record.fits(stub) ? Fate.STORED : Fate.OTHER_CID)
                        .orElse(Fate.NO_STUB);
        };
    }

    private void count(Map<Fate, Long> tally, Fate fate) {
        tally.merge(fate, 1L, Long::sum);
        if (fate != Fate.SUPERSEDED) {
            metrics.count(fate == Fate.UNREADABLE ? StratosMetrics.Outcome.MALFORMED : StratosMetrics.Outcome.STORED);
        }
    }

    private static MapValue describe(Commit commit, Signer signer, Map<Fate, Long> tally) {
        MapValue.Builder result = signer.describe().putText("did", commit.did()).putText("rev", commit.rev());
        List<String> numbers = new ArrayList<>();
        for (Fate fate : Fate.values()) {
            long count = tally.getOrDefault(fate, 0L);
            result.put(fate.field, count);
            if (count > 0 || fate == Fate.STORED) {
                numbers.add(fate.words + ": " + count);
            }
        }
        return result.put(
                        "summary",
                        "Imported the private repository of %s at rev %s, signed by %s. %s."
                                .formatted(commit.did(), commit.rev(), signer, String.join("; ", numbers)))
                .build();
    }
}
