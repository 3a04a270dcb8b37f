package dev.weir.lexicons.api;

import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.writes.Writable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The OAuth scopes of an app: no more than it declares.
 *
 * @param audience this service, as {@code DID#SERVICE}
 */
public record AppScopes(AppPlan plan, String audience) {
    /** What sign-in asks for: the sets that the app includes, and single scopes for all that those leave out. */
    public ScopeSet asked() {
        List<Scope> includes = new ArrayList<>();
        List<Scope> listed = new ArrayList<>();
        plan.writes().sets().forEach((id, set) -> {
            Scope.Include plain = new Scope.Include(id, null);
            Scope.Include addressed = new Scope.Include(id, audience);
            List<Scope> granted = addressed.expand(set.permissions());
            includes.add(granted.equals(plain.expand(set.permissions())) ? plain : addressed);
            listed.addAll(granted);
        });
        return beyond(includes, ScopeSet.of(listed));
    }

    /** The same rights without any {@code include:}, for a server that cannot resolve a set. */
    public ScopeSet singles() {
        return beyond(List.of(), ScopeSet.of(List.of()));
    }

    /** What a grant must allow for every write of the app to work. It does not change when a query is added. */
    public ScopeSet needed() {
        return ScopeSet.of(singles().scopes().stream()
                .filter(scope -> !(scope instanceof Scope.Rpc))
                .toList());
    }

    private ScopeSet beyond(List<Scope> includes, ScopeSet covered) {
        List<Scope> scopes = new ArrayList<>(List.of(Scope.Fixed.ATPROTO));
        scopes.addAll(includes);
        Map<Nsid, Set<Action>> records = new LinkedHashMap<>();
        for (Writable writable : plan.writes().tables()) {
            Nsid collection = writable.table().collection();
            writable.actions().stream()
                    .flatMap(action -> writable.scopeFor(action).actions().stream())
                    .filter(action -> !covered.allowsRecord(collection, action))
                    .forEach(action -> records.computeIfAbsent(collection, unused -> EnumSet.noneOf(Action.class))
                            .add(action));
        }
        records.forEach((collection, actions) -> scopes.add(new Scope.Repo(List.of(collection.value()), actions)));
        plan.writes().uploads().patterns().forEach(pattern -> scopes.add(new Scope.Blob(List.of(pattern))));
        List<String> calls = plan.queries().entrySet().stream()
                .filter(query -> query.getValue().inputs().needsViewer())
                .map(query -> plan.namespace() + '.' + query.getKey())
                .filter(method -> !covered.allowsCall(method, audience))
                .toList();
        if (!calls.isEmpty()) {
            scopes.add(new Scope.Rpc(calls, audience));
        }
        return ScopeSet.of(scopes);
    }
}
