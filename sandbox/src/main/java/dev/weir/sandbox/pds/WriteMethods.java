package dev.weir.sandbox.pds;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.Tid;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Reads;
import dev.weir.sandbox.world.KnownLexicons;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The procedures of {@code com.atproto.repo} that write records. */
final class WriteMethods {
    private static final String BATCHED = "com.atproto.repo.applyWrites#";
    private static final String SWAP_RECORD = "swapRecord";
    private static final int MAX_WRITES = 200;

    private final Network network;
    private final Doorkeeper door;
    private final AccountFiles files;
    private final RecordChecks checks;
    private final InstantSource clock;
    private final AtomicReference<Tid> lastKey = new AtomicReference<>(Tid.at(Instant.EPOCH));

    WriteMethods(Network network, Doorkeeper door, AccountFiles files, KnownLexicons lexicons, InstantSource clock) {
        this.network = network;
        this.door = door;
        this.files = files;
        this.clock = clock;
        checks = new RecordChecks(files, lexicons);
    }

    /** A request of an account for its own repository. */
    private record Call(Principal caller, Input input, Optional<Cid> swapCommit) {}

    Response create(Request request) {
        Call call = open(request);
        RecordChecks.Checked record = check(call, allowed(call, call.input(), Action.CREATE), call.input(), "record");
        return transact(call, batch -> {
            batch.add(Action.CREATE, record.path(), record.block());
            return describe(call, record).put("commit", commit(call, batch));
        });
    }

    /** It needs both scopes, whichever it turns out to do. A record that is so already makes no commit. */
    Response put(Request request) {
        Call call = open(request);
        Input input = call.input();
        call.caller().require(Scope.Repo.of(input.require("collection", Nsid::new), Action.CREATE));
        RecordChecks.Checked record = check(call, allowed(call, input, Action.UPDATE), input, "record");
        boolean mustBeNew = input.fields().get(SWAP_RECORD) == Value.Null.NULL;
        Optional<Cid> swap = mustBeNew ? Optional.empty() : input.find(SWAP_RECORD, Reads::cid);
        return transact(call, batch -> {
            Optional<Cid> current = batch.find(record.path());
            if (current.equals(Optional.of(Cid.ofBlock(record.block())))) {
                return describe(call, record);
            }
            if (mustBeNew || swap.isPresent()) {
                requireVersion(swap, current);
            }
            batch.add(current.isPresent() ? Action.UPDATE : Action.CREATE, record.path(), record.block());
            return describe(call, record).put("commit", commit(call, batch));
        });
    }

    /** A record that is gone already makes no commit. */
    Response delete(Request request) {
        Call call = open(request);
        RepoPath path = allowed(call, call.input(), Action.DELETE);
        Optional<Cid> swap = call.input().find(SWAP_RECORD, Reads::cid);
        return transact(call, batch -> {
            if (batch.find(path).isEmpty()) {
                return MapValue.builder();
            }
            if (swap.isPresent()) {
                requireVersion(swap, batch.find(path));
            }
            batch.add(Action.DELETE, path, null);
            return MapValue.builder().put("commit", commit(call, batch));
        });
    }

    /** One of a batch's writes. It has no record if it is a delete. */
    private record Step(Action action, RepoPath path, RecordChecks.@Nullable Checked record) {}

    Response apply(Request request) {
        Call call = open(request);
        List<Value> items = call.input().value("writes", Value.Array.class).items();
        if (items.size() > MAX_WRITES) {
            throw HttpError.invalidRequest("One call may have " + MAX_WRITES + " writes");
        }
        List<Step> steps = items.stream().map(item -> read(call, item)).toList();
        return transact(call, batch -> {
            List<MapValue> results = new ArrayList<>();
            for (Step step : steps) {
                RecordChecks.Checked record = step.record();
                batch.add(step.action(), step.path(), record == null ? null : record.block());
                results.add((record == null ? MapValue.builder() : describe(call, record))
                        .put(MapValue.TYPE, BATCHED + step.action() + "Result")
                        .build());
            }
            return MapValue.builder().put("commit", commit(call, batch)).put("results", results);
        });
    }

    private Step read(Call call, Value item) {
        Input write = new Input(
                item instanceof MapValue map ? map : MapValue.builder().build());
        Action action = write.fields()
                .findText(MapValue.TYPE)
                .filter(type -> type.startsWith(BATCHED))
                .flatMap(type -> Action.named(type.substring(BATCHED.length())))
                .orElseThrow(() -> HttpError.invalidRequest(
                        "Each write needs the $type " + BATCHED + "create, #update or #delete"));
        RepoPath path = allowed(call, write, action);
        return new Step(action, path, action == Action.DELETE ? null : check(call, path, write, "value"));
    }

    private Call open(Request request) {
        Principal caller = door.identify(request);
        Input input = Input.of(request);
        AtIdentifier repo = input.require("repo", AtIdentifier::parse);
        Account owner = network.resolve(repo)
                .orElseThrow(() -> new HttpError(403, "AccountNotFound", "There is no account " + repo));
        if (!owner.did().equals(caller.did())) {
            throw new HttpError(
                    401, "AuthenticationRequired", "The token is of " + caller.did() + ", who cannot write to " + repo);
        }
        return new Call(caller, input, input.find("swapCommit", Reads::cid));
    }

    /** The path of a write that the caller's scopes allow. Only a create may leave its key to the server. */
    private RepoPath allowed(Call call, Input write, Action action) {
        Nsid collection = write.require("collection", Nsid::new);
        RecordKey key = action == Action.CREATE
                ? write.find("rkey", RecordKey::new)
                        .orElseGet(() -> new RecordKey(lastKey.updateAndGet(last -> last.next(clock.instant()))
                                .value()))
                : write.require("rkey", RecordKey::new);
        call.caller().require(Scope.Repo.of(collection, action));
        return new RepoPath(collection, key);
    }

    private RecordChecks.Checked check(Call call, RepoPath path, Input write, String field) {
        return checks.check(
                call.caller().did(),
                path,
                write.value(field, MapValue.class),
                call.input().flag("validate"));
    }

    private static void requireVersion(Optional<Cid> expected, Optional<Cid> current) {
        if (!current.equals(expected)) {
            throw new HttpError(
                    400,
                    "InvalidSwap",
                    current.map(cid -> "The record is at " + cid).orElse("There is no such record"));
        }
    }

    private Response transact(Call call, Function<Batch, MapValue.Builder> work) {
        synchronized (network) { // nothing comes between a comparison and its commit
            return Response.json(
                    200,
                    work.apply(new Batch(network, files, call.caller().did())).build());
        }
    }

    private MapValue commit(Call call, Batch batch) {
        return batch.commit(call.swapCommit(), clock.instant());
    }

    private static MapValue.Builder describe(Call call, RecordChecks.Checked record) {
        return MapValue.builder()
                .putText("uri", new RecordUri(call.caller().did(), record.path()))
                .putText("cid", Cid.ofBlock(record.block()))
                .putText("validationStatus", record.validation());
    }
}
