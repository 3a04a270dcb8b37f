package dev.weir.oauth.signin;

import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.api.AppScopes;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.oauth.client.Grant;
import dev.weir.oauth.site.Site;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The scopes that the live apps need. Apps are named here by their names, and one that has been removed needs nothing. */
public record Needs(LiveApps apps, Site site) {
    /** Those that have an API. */
    List<String> names() {
        return plans().map(AppPlan::name).sorted().toList();
    }

    /** The name of the app that has this name or namespace. Throws an {@link IllegalArgumentException} if none has. */
    String nameOf(String typed) {
        String text = typed.strip();
        return plans().filter(plan -> plan.name().equalsIgnoreCase(text))
                .findFirst()
                .or(() -> apps.require().findApp(text).map(LiveApp::plan))
                .map(AppPlan::name)
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no app " + Quoting.quote(text) + ", only " + String.join(", ", names())));
    }

    /** What to ask for, which may name permission sets. */
    ScopeSet asked(List<String> names) {
        return union(names, AppScopes::asked);
    }

    /** The same rights, one by one. */
    ScopeSet singles(List<String> names) {
        return union(names, AppScopes::singles);
    }

    List<Scope> missing(String name, Grant grant) {
        return ScopeSet.parse(grant.tokens().scope()).missing(union(List.of(name), AppScopes::needed));
    }

    /** Every scope that may be asked for, spelled as it will be. */
    String all() {
        List<String> names = names();
        return ScopeSet.parse(asked(names) + " " + singles(names)).toString();
    }

    private ScopeSet union(List<String> names, Function<AppScopes, ScopeSet> part) {
        String audience = site.service().get().audience();
        Stream<Scope> scopes = plans().filter(plan -> names.contains(plan.name()))
                .sorted(Comparator.comparing(AppPlan::name))
                .flatMap(plan -> part.apply(new AppScopes(plan, audience)).scopes().stream());
        return ScopeSet.of(Stream.concat(Stream.of(Scope.Fixed.ATPROTO), scopes).toList());
    }

    private Stream<AppPlan> plans() {
        return apps.require().servable().stream()
                .map(LiveApp::plan)
                .filter(plan -> !plan.namespace().isEmpty());
    }
}
