package dev.weir.lexicons.api;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.app.LexiconFiles;
import dev.weir.lexicons.generate.Api;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.schema.SchemaId;
import dev.weir.lexicons.tables.Table;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An app as its clients see it. */
public final class AppApi {
    private final AppPlan plan;
    private final List<Lexicon> lexicons;

    public AppApi(AppPlan plan) {
        this.plan = plan;
        lexicons = new ApiLexicons(plan, Purpose.VALIDATION).build();
    }

    /** {@code NAMESPACE.defs}, and a lexicon for each query and procedure. None if the app has no namespace. */
    public List<Lexicon> lexicons() {
        return lexicons;
    }

    /** All others that {@link #lexicons} refer to, at any depth. */
    public List<Lexicon> dependencies() {
        return dependenciesOf(lexicons);
    }

    public List<Nsid> queries() {
        LexiconSet own = new LexiconSet(lexicons);
        return lexicons.stream()
                .map(Lexicon::id)
                .filter(id -> own.get(SchemaId.main(id)) instanceof Schema.MethodType method
                        && method.kind().equals("query"))
                .toList();
    }

    /** For an app that has a namespace. The records of a companion are another app's to write. */
    public PermissionSet permissionSet() {
        return PermissionSet.of(
                plan.namespace(),
                plan.name(),
                queries(),
                plan.tables().stream()
                        .filter(table -> !table.companion())
                        .map(Table::collection)
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** Exactly what {@link #lexicons} promise. */
    public Api asPublished() {
        return Api.ofService(plan.namespace(), lexicons, dependencies());
    }

    /** With sharper types, and with all of the app's lexicons, since an open union may hold what it does not list. */
    public Api forCode() {
        List<Lexicon> own = new ApiLexicons(plan, Purpose.CODE).build();
        Set<Nsid> builtIn = LexiconFiles.builtIn().keySet();
        List<Lexicon> others = Stream.concat(
                        plan.lexicons().ids().stream().filter(id -> !builtIn.contains(id)),
                        plan.tables().stream().map(Table::collection))
                .distinct()
                .flatMap(id -> plan.lexicons().reachableFrom(id).stream())
                .toList();
        return Api.ofService(
                plan.namespace(),
                own,
                Stream.concat(others.stream(), dependenciesOf(own).stream()).toList());
    }

    private List<Lexicon> dependenciesOf(Collection<Lexicon> own) {
        Set<Nsid> ids = own.stream().map(Lexicon::id).collect(Collectors.toSet());
        return own.stream()
                .flatMap(lexicon -> lexicon.references().stream())
                .map(SchemaId::lexicon)
                .filter(id -> !ids.contains(id))
                .distinct()
                .flatMap(id -> plan.lexicons().reachableFrom(id).stream())
                .filter(lexicon -> !ids.contains(lexicon.id()))
                .distinct()
                .toList();
    }
}
