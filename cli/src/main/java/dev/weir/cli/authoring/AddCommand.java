package dev.weir.cli.authoring;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.published.AppLexicons;
import dev.weir.lexicons.published.Pin;
import dev.weir.lexicons.published.PublishedLexicon;
import dev.weir.lexicons.schema.Lexicon;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** {@code weir lexicons add}. It writes nothing unless every lexicon that is named can be had. */
public final class AddCommand implements Command {
    private static final Option<Boolean> FORCE =
            Option.flag("--force", "Replace a file of your own that has the same NSID. It is kept as FILE.orig.");

    @Override
    public String name() {
        return "lexicons add";
    }

    @Override
    public String summary() {
        return "Fetch published lexicons and all that they refer to, verify them, and pin them in an app.";
    }

    @Override
    public String operands() {
        return "NSID...";
    }

    @Override
    public List<Option<?>> options() {
        return Operands.optionsWith(Operands.APP, FORCE);
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        NetworkSettings network = NetworkSettings.readForLookups(given);
        boolean isForced = given.find(FORCE).orElse(false);
        Operands operands = Operands.read(given, 1);
        Report report = new Report(terminal);
        AppLexicons app = new AppLexicons(operands.app(), problem -> {});
        Set<Nsid> builtIn = LexiconFiles.builtIn().keySet();
        try (Lookups lookups = new Lookups(network, stop)) {
            List<PublishedLexicon> named = lookups.resolveAll(
                    operands.ids().stream().filter(id -> !builtIn.contains(id)).toList());
            List<Lexicon> roots = new ArrayList<>();
            for (PublishedLexicon published : named) {
                if (isPinned(app, published.id())) {
                    roots.add(requireNonNull(app.files().get(published.id())).lexicon());
                } else if (app.hasOwnWorkInTheWayOf(published) && !isForced) {
                    throw new CommandException(app.pathOf(published.id()) + " is not the published version of "
                            + published.id() + ". Add --force to replace it and keep a copy.\nNothing was written.");
                } else {
                    roots.add(published.lexicon());
                }
            }
            List<PublishedLexicon> referred = lookups.resolveReferences(roots, app.available(), report);

            operands.ids().stream().filter(builtIn::contains).forEach(id -> report.outcome("built in", id, ""));
            named.forEach(published -> add(app, published, report));
            addReferred(app, referred, report);
        }
        report.checkApp(operands.app());
    }

    private static boolean isPinned(AppLexicons app, Nsid id) {
        return app.pins().containsKey(id) && app.files().containsKey(id);
    }

    /** Only {@code update} moves a pin, since only it shows what that changes. */
    private static void add(AppLexicons app, PublishedLexicon published, Report report) {
        Nsid id = published.id();
        if (!isPinned(app, id)) {
            report.store(app, published, "added");
            return;
        }
        Pin pin = requireNonNull(app.pins().get(id));
        report.outcome("kept", id, pin.cid());
        if (!pin.equals(published.pin())) {
            report.say("  Another version is published. weir lexicons update takes it, and shows what has changed.");
        } else if (!app.holds(id, pin)) {
            report.say("  Its file has been edited here. weir lexicons update --force restores it.");
        }
    }

    static void addReferred(AppLexicons app, List<PublishedLexicon> referred, Report report) {
        for (PublishedLexicon published : referred) {
            if (app.hasOwnWorkInTheWayOf(published)) {
                report.warn(published.id() + " is not added, because " + app.pathOf(published.id())
                        + " holds something else.");
            } else {
                report.store(app, published, "added");
            }
        }
    }
}
