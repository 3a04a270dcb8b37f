package dev.weir.admin.why;

import dev.weir.admin.why.Explanation.Verdict;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Stub;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.postgres.Sql;
import dev.weir.stratos.fetch.Miss;
import dev.weir.stratos.fetch.Report;
import dev.weir.stratos.members.Enrolment;
import dev.weir.stratos.members.IndexedRecords;
import dev.weir.stratos.members.Roster;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.service.StratosServices;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the content behind a stub, and of an account's enrolments, in sentences that hold none of that content.
 *
 * @param keys null if this process has none
 */
public record StubStory(
        LiveApps apps, StratosServices services, @Nullable Keyring keys) {
    private static final String WAIT = "Weir asks again by itself. See the service's line in: weir status";

    Explanation amend(Sql sql, RecordUri uri, Explanation plain) {
        List<PrivateStore.Entry> kept = PrivateStore.entriesAt(sql, uri);
        Optional<Stub> stub = new IndexedRecords(apps).find(sql, uri).flatMap(Stub::of);
        if (stub.isPresent()
                && plain.verdict() == Verdict.SERVED
                && tablesOf(uri).findAny().isPresent()) {
            return ofStub(sql, uri, stub.get(), kept, plain);
        } else if (kept.isEmpty()
                || stub.isPresent()
                || List.of(Verdict.HIDDEN, Verdict.INDEXING).contains(plain.verdict())) {
            return plain;
        }
        boolean isMissing = List.of(Verdict.ABSENT, Verdict.NEVER_SEEN).contains(plain.verdict());
        List<String> sentences = kept.stream()
                .map(entry ->
                        "A private record is kept here, but is not served, because it has no stub. " + originOf(entry))
                .toList();
        return new Explanation(
                plain.subject(),
                isMissing ? Verdict.NO_STUB : plain.verdict(),
                Stream.concat(sentences.stream(), plain.details().stream()).toList(),
                isMissing
                        ? "It is served once the account's public repository has a stub that names its CID."
                        : plain.next());
    }

    private Explanation ofStub(Sql sql, RecordUri uri, Stub stub, List<PrivateStore.Entry> kept, Explanation plain) {
        if (!stub.isSoundAt(uri)) {
            return locked(
                    plain,
                    stub.subject().equals(uri.toString())
                            ? "it names no valid service and CID"
                            : "it stands for another record than itself",
                    "Its author must correct it.");
        }
        Did service = new Did(stub.service());
        Optional<Report> report = Report.read(sql, service);
        if (report.isEmpty() && !services.dids().contains(service)) {
            return locked(
                    plain,
                    "its content is at " + service + ", which --stratos does not name",
                    "If you trust that service, start Weir with: --stratos " + service);
        }
        Optional<PrivateStore.Entry> entry =
                kept.stream().filter(each -> each.service().equals(service)).findFirst();
        if (entry.filter(each ->
                        each.origin() == PrivateRecord.Origin.EDIT || each.cid().equals(stub.cid()))
                .isPresent()) {
            return faultOf(sql, uri, service)
                    .map(fault -> locked(plain, fault, null))
                    .orElseGet(() -> with(
                            plain,
                            plain.verdict(),
                            "It is a stub, and is open for those who may read it. " + originOf(entry.orElseThrow()),
                            plain.next()));
        }
        String cause = Miss.find(sql, service, List.of(uri)).stream()
                .filter(miss -> miss.cid().equals(stub.cid()))
                .map(miss -> "%s %s (%s). The next attempt is after %s"
                        .formatted(service, causeOf(miss), miss.outcome().label(), Datetimes.format(miss.dueAt())))
                .findFirst()
                .or(() -> entry.map(other -> "the content that is kept has another CID than the stub names"))
                .or(() -> report.map(Report::fetchProblem).map(problem -> service + " fails: " + problem))
                .orElse("its content has yet to come from " + service);
        return locked(plain, cause, WAIT);
    }

    private static String causeOf(Miss miss) {
        return switch (miss.outcome()) {
            case NOT_FOUND -> "says that it has no such record, which is also how it refuses a caller";
            case BLOCKED -> "does not let Weir read it";
            case OTHER_CID -> "has another version than the stub names";
            case NOT_OFFERED -> "offers neither hydrateRecords nor getRecord, and its stream has not brought it";
            case TOO_LARGE -> "sent more than a record may hold";
            case UNANSWERED -> "did not answer";
            default -> "sent something that is not this record";
        };
    }

    /** What keeps stored content from opening. */
    private Optional<String> faultOf(Sql sql, RecordUri uri, Did service) {
        if (keys == null) {
            return Optional.empty();
        }
        try {
            return new PrivateStore(keys)
                    .read(sql, uri, service)
                    .filter(record -> apps.snapshot().stream()
                            .flatMap(snapshot -> snapshot.servable().stream())
                            .noneMatch(app -> tablesOf(app, uri)
                                    .anyMatch(table ->
                                            table.checkContent(app.plan().lexicons(), uri.rkey(), record.value())
                                                    == null)))
                    .map(record -> "its content does not fit the lexicon of " + uri.collection());
        } catch (SealException e) {
            return Optional.of("its stored content does not open: " + e.getMessage());
        }
    }

    private Stream<Table> tablesOf(RecordUri uri) {
        return apps.snapshot().stream()
                .flatMap(snapshot -> snapshot.servable().stream())
                .flatMap(app -> tablesOf(app, uri));
    }

    private static Stream<Table> tablesOf(LiveApp app, RecordUri uri) {
        return app.plan().tables().stream()
                .filter(table -> table.hasStubs() && table.collection().equals(uri.collection()));
    }

    private static String originOf(PrivateStore.Entry entry) {
        String way = switch (entry.origin()) {
            case IMPORT -> "in an imported repository of";
            case FETCH -> "on request from";
            case CREATE -> "on the stream of";
            case EDIT -> "as an edit on the stream of";
        };
        return "Its content came %s %s at %s, with the CID %s."
                .formatted(way, entry.service(), Datetimes.format(entry.storedAt()), entry.cid());
    }

    private static Explanation locked(Explanation plain, String cause, @Nullable String next) {
        return with(plain, Verdict.LOCKED, "It is a stub that is locked for everybody, because " + cause + ".", next);
    }

    private static Explanation with(Explanation plain, Verdict verdict, String first, @Nullable String next) {
        return new Explanation(
                plain.subject(),
                verdict,
                Stream.concat(Stream.of(first), plain.details().stream()).toList(),
                next);
    }

    Explanation amend(Sql sql, Did account, Explanation plain) {
        List<String> details = new ArrayList<>(plain.details());
        for (StratosService service : services.all()) {
            new IndexedRecords(apps)
                    .enrolment(sql, account, service.did())
                    .map(
                            record -> Enrolment.verify(account, record, service).isPresent()
                                    ? "Its enrolment at %s is attested. What it may read is what that service says now."
                                    : "Its enrolment at %s is not attested by a known key of that service, so it has no boundary there.")
                    .ifPresent(sentence -> details.add(sentence.formatted(service)));
            if (new Roster(sql, service.did()).hasJustLeft(account)) {
                details.add("It has just left " + service + ".");
            }
        }
        return new Explanation(plain.subject(), plain.verdict(), details, plain.next());
    }
}
