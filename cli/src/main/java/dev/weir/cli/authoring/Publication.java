package dev.weir.cli.authoring;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.pds.AccountSession;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.HostClient;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.options.CommandException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.LexiconFile;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.evolution.Difference;
import dev.weir.lexicons.evolution.LexiconDiff;
import dev.weir.lexicons.published.AppLexicons;
import dev.weir.lexicons.published.Pin;
import dev.weir.lexicons.published.PublishedLexicon;
import dev.weir.lexicons.published.ResolutionException;
import dev.weir.lexicons.published.SchemaRecords;
import dev.weir.lexicons.schema.Lexicon;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The steps of publishing, in their order. All that can be checked is checked before the first write. */
final class Publication {
    /** A record to write, in place of another or of none. */
    private record Write(Nsid id, MapValue record, @Nullable Cid replaced, List<Difference> differences) {}

    private final Did account;
    private final Lookups lookups;
    private final Report report;
    private final Set<Nsid> builtIn = LexiconFiles.builtIn().keySet();
    private final Map<Nsid, LexiconFile> chosen = new TreeMap<>();
    private final List<Write> writes = new ArrayList<>();

    Publication(Did account, Lookups lookups, Report report) {
        this.account = account;
        this.lookups = lookups;
        this.report = report;
    }

    /**
     * The files that are named. Of a folder, the NSIDs that are named, or else all that are nobody else's: folders hold
     * copies of what their own lexicons refer to.
     */
    void choose(Sources sources, Optional<Path> namedApp) {
        chosen.putAll(LexiconFiles.search(
                sources.paths().stream()
                        .filter(path -> !Files.isDirectory(path))
                        .toList(),
                report::warn));
        List<Path> folders = sources.paths().stream().filter(Files::isDirectory).toList();
        if (folders.isEmpty() && (sources.paths().isEmpty() || !sources.ids().isEmpty())) {
            folders = List.of(namedApp.orElseGet(Operands::currentApp));
        }
        for (Path folder : folders) {
            Map<Nsid, Pin> pins = new AppLexicons(folder, problem -> {}).pins();
            Map<Nsid, LexiconFile> files = Files.exists(folder.resolve(AppFiles.APP_FILE))
                    ? LexiconFiles.ofApp(folder, report::warn)
                    : LexiconFiles.search(List.of(folder), report::warn);
            files.forEach((id, file) -> {
                if (sources.ids().isEmpty()
                        ? isOwn(id, pins.get(id))
                        : sources.ids().contains(id)) {
                    chosen.putIfAbsent(id, file);
                }
            });
        }
        for (Nsid id : sources.ids()) {
            if (!chosen.containsKey(id)) {
                throw new CommandException("No file there defines " + id + ". Nothing was published.");
            }
        }
        if (chosen.isEmpty()) {
            throw new CommandException("There is no lexicon to publish. Name its file, or its folder and its NSID.");
        }
    }

    private boolean isOwn(Nsid id, @Nullable Pin pin) {
        lookups.checkNotStopped();
        Optional<String> owner = builtIn.contains(id)
                ? Optional.of("the protocol")
                : Optional.ofNullable(pin)
                        .map(Pin::publisher)
                        .or(() -> namedByDns(id))
                        .filter(publisher -> !publisher.equals(account))
                        .map(Did::value);
        owner.ifPresent(
                other -> report.outcome("skipped", id, "it belongs to " + other + ". Name it to publish it anyway."));
        return owner.isEmpty();
    }

    private Optional<Did> namedByDns(Nsid id) {
        try {
            return Optional.of(lookups.resolver.publisherOf(id));
        } catch (ResolutionException e) {
            return Optional.empty();
        }
    }

    /** Holds each against what the account has published. */
    void compare(boolean mayBreak) throws ResolutionException {
        for (LexiconFile file : chosen.values()) {
            lookups.checkNotStopped();
            Nsid id = file.lexicon().id();
            MapValue record = recordOf(file);
            Bytes present = lookups.resolver.provenRecord(account, id).orElse(null);
            if (present == null) {
                writes.add(new Write(id, record, null, List.of()));
            } else if (SchemaRecords.hasCid(file.lexicon(), Cid.ofBlock(present))) {
                report.outcome("unchanged", id, "");
            } else {
                writes.add(new Write(id, record, Cid.ofBlock(present), differences(present, file.lexicon())));
            }
        }
        List<Write> breaking = writes.stream()
                .filter(write -> write.differences().stream().anyMatch(Difference::breaks))
                .toList();
        if (!mayBreak && !breaking.isEmpty()) {
            breaking.forEach(write -> describe("refused", write));
            throw new CommandException("Those who use the published version would break. Give the new one another NSID,"
                    + " or add --force.\nNothing was published.");
        }
    }

    private static MapValue recordOf(LexiconFile file) {
        try {
            return SchemaRecords.recordOf(file.lexicon());
        } catch (DataException e) {
            throw new CommandException(
                    file.path() + " cannot be a record: " + e.getMessage() + ".\nNothing was published.");
        }
    }

    private List<Difference> differences(Bytes present, Lexicon next) {
        try {
            return LexiconDiff.between(
                    PublishedLexicon.decode(account, next.id(), present).lexicon(), next);
        } catch (DataException e) {
            return List.of(); // nobody can have relied on what is no lexicon
        }
    }

    void preview() {
        writes.forEach(write -> describe(write.replaced() == null ? "new" : "changed", write));
        report.say("Nothing was published.");
    }

    /** Signs in only if there is something to write. */
    void write(Supplier<String> password) throws FetchException {
        if (writes.isEmpty()) {
            return;
        }
        try (AccountSession session = signIn(password.get())) {
            for (Write write : writes) {
                lookups.checkNotStopped();
                try {
                    session.put(SchemaRecords.uri(account, write.id()).path(), write.record(), write.replaced());
                } catch (FetchException e) {
                    throw new CommandException("Cannot publish " + write.id() + ": " + e.getMessage()
                            + ". Another run skips those that are done.");
                }
                describe("published", write);
            }
        }
    }

    private AccountSession signIn(String password) throws FetchException {
        HostClient pds = lookups.repositories.hostOf(account);
        try {
            return AccountSession.open(pds, account, password);
        } catch (FetchException e) {
            throw new CommandException(
                    "Cannot sign in as " + account + ": " + e.getMessage()
                            + ". Check the password: with a second factor, only an app password works.\nNothing was published.");
        }
    }

    private void describe(String verb, Write write) {
        report.outcome(verb, write.id(), SchemaRecords.uri(account, write.id()));
        report.differences(write.differences());
    }

    /** As lines of a zone file, each with what DNS says now. */
    void listDnsRecords() {
        lookups.resolver.forgetDnsAnswers();
        Map<String, Nsid> byName = new TreeMap<>();
        chosen.keySet().forEach(id -> byName.putIfAbsent(SchemaRecords.dnsName(id), id));
        report.say("");
        report.say("Others find these lexicons once DNS has these records, and no other did= under the same name:");
        byName.forEach((name, id) -> report.say("  %s.  TXT  \"did=%s\"  ; %s"
                .formatted(
                        name,
                        account,
                        namedByDns(id)
                                .map(did -> did.equals(account) ? "already set" : "now names " + did)
                                .orElse("to be set"))));
    }
}
