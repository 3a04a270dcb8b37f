package dev.weir.oauth.writes;

import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.writes.Writable;
import dev.weir.oauth.access.Account;
import dev.weir.oauth.access.Accounts;
import dev.weir.oauth.site.Site;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.revisions.RevisionWatch;
import dev.weir.queryapi.service.Service;
import dev.weir.storage.postgres.Database;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** {@code NAMESPACE.TABLE.create}, {@code .put} and {@code .delete}. */
public final class WriteRoute implements Route {
    private static final Lane LANE = new Lane("writes", 96);
    private static final BodyLimit BODY = new BodyLimit("A write", 1_000_000, Duration.ofSeconds(30));

    private final Admission admission = new Admission("writes", 24, 64);
    private final LiveApps apps;
    private final Accounts accounts;
    private final RevisionWatch revisions;
    private final Database primary;
    private final Supplier<Service> service;

    public WriteRoute(
            LiveApps apps, Accounts accounts, RevisionWatch revisions, Database primary, Supplier<Service> service) {
        this.apps = apps;
        this.accounts = accounts;
        this.revisions = revisions;
        this.primary = primary;
        this.service = service;
    }

    @Override
    public boolean takes(String path) {
        return Action.ALL.stream().anyMatch(action -> procedureAt(path, action).isPresent());
    }

    private Optional<Procedure> procedureAt(String path, Action action) {
        return Procedure.at(path, Writable.verbOf(action), apps);
    }

    @Override
    public String label() {
        return "write";
    }

    @Override
    public Lane lane() {
        return LANE;
    }

    @Override
    public boolean streamsBody() {
        return true;
    }

    @Override
    public Response handle(Request request) {
        for (Action action : Action.ALL) {
            Optional<Procedure> procedure = procedureAt(request.path(), action);
            if (procedure.isPresent()) {
                return handle(request, procedure.get(), action);
            }
        }
        throw HttpError.noSuchRoute(request.path()); // its app has just been removed
    }

    private Response handle(Request request, Procedure procedure, Action action) {
        LiveApp app = procedure.appFor(request, apps);
        Writable writable = writable(app.plan(), procedure, action);
        Account account = accounts.require(request);
        Scope scope = writable.scopeFor(action);
        if (!ScopeSet.parse(account.scope()).allows(scope)) {
            return Refusals.missingScope(scope, app, new Site(service), request);
        }
        BODY.judge(request);
        Written written;
        try {
            written = admission.admit(account, () -> {
                WriteInput input = WriteInput.read(
                        bodyOf(request), action, account.did(), writable.table().collection());
                TableWriter writer = new TableWriter(primary, app, writable, account, Instant.now());
                return writer.dated(admission.inTurn(account, () -> writer.write(action, input)));
            });
        } catch (PdsCalls.Refused refused) {
            return refused.toResponse();
        }
        Tid rev = written.rev();
        if (rev == null) {
            return Response.json(200, written.toValue(false));
        }
        CompletableFuture<Boolean> indexed = revisions.indexed(app.plan().name(), account.did(), rev);
        return Response.after(indexed, () -> Response.json(200, written.toValue(indexed.join())));
    }

    private static Writable writable(AppPlan plan, Procedure procedure, Action action) {
        String segment = Writable.segmentOf(procedure.subject());
        if (plan.tables().stream()
                .noneMatch(table -> Writable.segmentOf(table.name()).equals(segment))) {
            String called = procedure.subject() + '.' + procedure.verb();
            throw new HttpError(
                    501,
                    "MethodNotImplemented",
                    plan.namespace() + " has no procedure " + Quoting.quote(called) + "."
                            + Suggestions.hint(called, plan.writes().procedures()));
        }
        return plan.writes()
                .find(segment)
                .filter(table -> table.allows(action))
                .orElseThrow(() -> Refusals.notAllowed("The app " + plan.name() + " allows no " + action + " in "
                        + procedure.subject() + ". Its app.yaml says what it allows, under writes."));
    }

    private static byte[] bodyOf(Request request) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try {
            BODY.copy(request, body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return body.toByteArray();
    }
}
