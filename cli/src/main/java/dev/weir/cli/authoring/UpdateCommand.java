package dev.weir.cli.authoring;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.SettingsException;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.app.LexiconFile;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.evolution.Difference;
import dev.weir.lexicons.evolution.LexiconDiff;
import dev.weir.lexicons.published.AppLexicons;
import dev.weir.lexicons.published.Pin;
import dev.weir.lexicons.published.PublishedLexicon;
import dev.weir.lexicons.published.ResolutionException;
import dev.weir.lexicons.schema.Lexicon;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** {@code weir lexicons update}. One lexicon that cannot be updated holds up no other. */
public final class UpdateCommand implements Command {
    private static final Option<Boolean> DRY_RUN =
            Option.flag("--dry-run", "Show what would change, and write nothing.");
    private static final Option<Boolean> FORCE =
            Option.flag("--force", "Replace files that you have edited too. Each is kept as FILE.orig.");

    @Override
    public String name() {
        return "lexicons update";
    }

    @Override
    public String summary() {
        return "Fetch an app's pinned lexicons again, and show what has changed and which changes break.";
    }

    @Override
    public String operands() {
        return "[NSID...]";
    }

    @Override
    public List<Option<?>> options() {
        return Operands.optionsWith(Operands.APP, DRY_RUN, FORCE);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        NetworkSettings network = NetworkSettings.readForLookups(given);
        boolean isDry = given.find(DRY_RUN).orElse(false);
        boolean isForced = given.find(FORCE).orElse(false);
        Operands operands = Operands.read(given, 0);
        Report report = new Report(terminal);
        AppLexicons app = new AppLexicons(operands.app(), problem -> {});
        List<Nsid> ids = chosen(operands.ids(), app.pins().keySet());
        if (ids.isEmpty()) {
            report.say("This app has no pinned lexicons. weir lexicons add NSID pins one.");
            return;
        }
        Update update = new Update(app, report, isDry, isForced);
        try (Lookups lookups = new Lookups(network, stop)) {
            update.run(ids, lookups);
        }
        if (update.changed > 0 && !isDry) {
            report.checkApp(operands.app());
            report.say("weir apply " + Report.typed(operands.app()) + " brings this to a running app.");
        }
        if (update.failed > 0) {
            throw new CommandException(Report.counted(update.failed, "lexicon") + " could not be updated.");
        }
    }

    private static List<Nsid> chosen(Set<Nsid> named, Set<Nsid> pinned) {
        List<String> problems = named.stream()
                .filter(id -> !pinned.contains(id))
                .map(id -> id + " is not pinned in this app: weir lexicons add does that."
                        + Suggestions.hint(
                                id.value(), pinned.stream().map(Nsid::value).toList()))
                .toList();
        if (!problems.isEmpty()) {
            throw new SettingsException(problems);
        }
        return List.copyOf(named.isEmpty() ? pinned : named);
    }

    /** One run, and its tally. */
    private static final class Update {
        private final AppLexicons app;
        private final Report report;
        private final boolean isDry;
        private final boolean isForced;
        private final List<Lexicon> taken = new ArrayList<>();
        private int changed;
        private int breaking;
        private int failed;

        Update(AppLexicons app, Report report, boolean isDry, boolean isForced) {
            this.app = app;
            this.report = report;
            this.isDry = isDry;
            this.isForced = isForced;
        }

        void run(List<Nsid> ids, Lookups lookups) {
            for (Nsid id : ids) {
                lookups.checkNotStopped();
                try {
                    take(lookups.resolver.resolve(id));
                } catch (ResolutionException e) {
                    report.outcome("failed", id, e.getMessage());
                    failed++;
                }
            }
            List<PublishedLexicon> referred = lookups.resolveReferences(taken, app.available(), report);
            changed += referred.size();
            if (isDry) {
                referred.forEach(published ->
                        report.outcome("new", published.id(), published.pin().cid()));
            } else {
                AddCommand.addReferred(app, referred, report);
            }
            if (changed > 0) {
                report.say(Report.counted(changed, "lexicon") + " changed, " + breaking + " with changes that break."
                        + (isDry ? " Nothing was written." : ""));
            } else if (failed == 0) {
                report.say("Everything is up to date.");
            }
        }

        private void take(PublishedLexicon published) {
            Nsid id = published.id();
            Pin pin = requireNonNull(app.pins().get(id));
            LexiconFile file = app.files().get(id);
            boolean isHeldBack = app.hasOwnWorkInTheWayOf(published) && !isForced;
            if (pin.equals(published.pin()) && file != null && (isHeldBack || app.holds(id, pin))) {
                report.outcome("unchanged", id, isHeldBack ? "(edited here, and left so)" : "");
                taken.add(file.lexicon());
                return;
            }
            List<Difference> differences =
                    file == null ? List.of() : LexiconDiff.between(file.lexicon(), published.lexicon());
            if (isHeldBack) {
                report.outcome(
                        "held back",
                        id,
                        app.pathOf(id) + " has been edited here. --force replaces it, and keeps a copy.");
                report.differences(differences);
                failed++;
                return;
            }
            if (isDry) {
                report.outcome("changed", id, published.pin().cid());
            } else {
                report.store(app, published, pin.equals(published.pin()) ? "restored" : "updated");
            }
            if (!pin.publisher().equals(published.pin().publisher())) {
                report.warn("DNS now names " + published.pin().publisher() + " as its publisher, and no longer "
                        + pin.publisher() + ".");
            }
            report.differences(differences);
            taken.add(published.lexicon());
            changed++;
            breaking += differences.stream().anyMatch(Difference::breaks) ? 1 : 0;
        }
    }
}
