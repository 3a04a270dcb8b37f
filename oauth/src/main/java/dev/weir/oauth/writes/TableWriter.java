package dev.weir.oauth.writes;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.Action;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.writes.Stance;
import dev.weir.lexicons.writes.Writable;
import dev.weir.oauth.access.Account;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.postgres.Database;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Does one viewer's write to one table. The app has allowed the action, and the viewer has granted it. */
final class TableWriter {
    private static final AtomicReference<Tid> LAST_KEY = new AtomicReference<>(Tid.at(Instant.EPOCH));

    private final Writable writable;
    private final RecordRules rules;
    private final OwnCollection repository;
    private final Claims claims;
    private final List<@Nullable Membership> views = new ArrayList<>();
    private final Instant now;

    TableWriter(Database database, LiveApp app, Writable writable, Account account, Instant now) {
        this.writable = writable;
        this.now = now;
        rules = new RecordRules(writable, app.plan().lexicons());
        repository = new OwnCollection(account, new OwnRows(database, app, writable.table()));
        claims = new Claims(database, app, writable.table());
        app.plan().views().values().stream()
                .filter(view -> writable.table().equals(view.table()))
                .forEach(view -> views.add(view.ownMembership()));
    }

    Written write(Action action, WriteInput input) {
        return switch (action) {
            case CREATE -> create(input);
            case UPDATE -> put(input);
            case DELETE -> delete(input);
        };
    }

    /** With a revision to wait for, if one can be found. The account's other writes need not wait for this. */
    Written dated(Written written) {
        return repository.dated(written);
    }

    private Written create(WriteInput input) {
        MapValue record = input.record();
        Optional<RecordKey> required = rules.requiredKey(record);
        Optional<RecordKey> chosen = input.key().or(() -> required);
        RecordKey key = chosen.orElseGet(this::newKey);
        rules.check(key, record);
        Stance stance = required.isPresent() ? null : stanceOf(key, record).orElse(null);
        if (stance == null) {
            chosen.ifPresent(this::requireFree);
            try {
                return repository.create(key, record);
            } catch (PdsCalls.Refused refused) {
                if (refused.is("InternalServerError")) { // as when another write has just taken the key
                    chosen.ifPresent(this::requireFree);
                }
                throw refused;
            }
        }
        return createOnce(stance, key, chosen.isPresent(), record);
    }

    private Written createOnce(Stance stance, RecordKey proposed, boolean isChosen, MapValue record) {
        Claims.Place place = claims.claim(stance, proposed, isChosen);
        RecordKey key = place.key();
        for (RecordKey earlier : place.earlier()) {
            OwnCollection.Version found = repository.find(earlier).orElse(null);
            if (repository.isGuessing() && !isChosen) { // the PDS will refuse that key if the record is still there
                key = claims.claim(stance, earlier, true).key();
                break;
            } else if (found != null && claims.says(found, stance)) {
                return repository.unchanged(earlier, found.cid());
            } else if (found != null && earlier.equals(key)) { // it has been changed to say something else
                key = claims.claim(stance, proposed, true).key();
            }
        }
        if (isChosen) {
            requireFree(key);
        }
        try {
            return repository.create(key, record);
        } catch (PdsCalls.Refused refused) { // as when another instance has just used the key
            OwnCollection.Version found = repository
                    .findNew(key, version -> claims.says(version, stance))
                    .orElseThrow(() -> refused);
            return repository.unchanged(key, found.cid());
        }
    }

    private RecordKey newKey() {
        if (writable.table().type().key().equals("nsid")) {
            throw HttpError.invalidRequest("The body needs an rkey, which in this collection is an NSID");
        }
        return new RecordKey(LAST_KEY.updateAndGet(last -> last.next(now)).value());
    }

    /** The reference PDS answers a taken key with a bare 500. */
    private void requireFree(RecordKey key) {
        if (repository.find(key).isPresent()) {
            throw new HttpError(
                    409,
                    "RecordExists",
                    repository.uriOf(key) + " exists already. Choose another key, or replace it with put.");
        }
    }

    private Optional<OwnCollection.Version> findSaying(RecordKey key, Stance stance) {
        return repository.find(key).filter(version -> claims.says(version, stance));
    }

    private Written put(WriteInput input) {
        MapValue record = input.record();
        RecordKey key = input.key().or(() -> rules.requiredKey(record)).orElseThrow(TableWriter::noKey);
        rules.check(key, record);
        Optional<Cid> swap = input.swap();
        if (writable.allows(Action.CREATE)) {
            return repository.put(key, record, input.expectsNone() ? Value.Null.NULL : swap.orElse(null));
        }
        // The PDS would create what is not there. Naming a version keeps it from that, even after a delete just now.
        OwnCollection.Version current = repository
                .find(key)
                .filter(version -> !input.expectsNone())
                .orElseThrow(() -> Refusals.notAllowed(
                        "This put would create " + repository.uriOf(key) + ", and the app allows no create in "
                                + writable.table().name()));
        return repository.put(key, record, swap.orElse(current.cid()));
    }

    /** Twins go first, so that a delete which fails halfway leaves the named record, and can be sent again. */
    private Written delete(WriteInput input) {
        RecordKey key = input.key().or(writable::fixedKey).orElseThrow(TableWriter::noKey);
        Cid swap = input.swap().orElse(null);
        Optional<Stance> stance = views.stream().noneMatch(view -> view != null && Stance.isBySubject(view))
                ? Optional.empty()
                : repository
                        .find(key)
                        .filter(version -> swap == null || swap.equals(version.cid()))
                        .flatMap(version -> stanceOf(key, version.record()));
        stance.ifPresent(said -> {
            claims.twins(said).stream()
                    .filter(twin -> !twin.equals(key))
                    .flatMap(twin -> findSaying(twin, said).stream())
                    .forEach(this::deleteUnlessChanged);
            claims.release(said);
        });
        return repository.delete(key, swap);
    }

    private void deleteUnlessChanged(OwnCollection.Version twin) {
        try {
            repository.delete(twin.key(), twin.cid());
        } catch (PdsCalls.Refused refused) {
            if (!refused.is("InvalidSwap")) {
                throw refused;
            }
        }
    }

    private Optional<Stance> stanceOf(RecordKey key, MapValue record) {
        Table table = writable.table();
        return Stance.of(table, views, table.factsOf(repository.uriOf(key), record, Datetimes.toMicros(now)));
    }

    private static HttpError noKey() {
        return HttpError.invalidRequest("The body needs the record's rkey, or its uri");
    }
}
