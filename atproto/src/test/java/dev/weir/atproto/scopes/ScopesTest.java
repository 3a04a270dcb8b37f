package dev.weir.atproto.scopes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScopesTest {
    private static List<String> vectors(String kind) throws IOException {
        return ReferenceData.text("data/interop/scopes/permission_scopes_" + kind + ".txt")
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
    }

    private static Scope scope(String text) {
        return Scope.tryParse(text).orElseThrow();
    }

    @Test
    void everyValidVectorIsReadAndWrittenBackToTheSameScope() throws IOException {
        assertThat(vectors("valid"))
                .hasSizeGreaterThan(40)
                .allSatisfy(text -> assertThat(scope(scope(text).toString())).isEqualTo(scope(text)));
    }

    @Test
    void everyInvalidVectorIsRefused() throws IOException {
        assertThat(vectors("invalid"))
                .hasSizeGreaterThan(80)
                .filteredOn(text -> Scope.tryParse(text).isPresent())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "repo?collection=a.b.c&action=delete&action=create, repo:a.b.c?action=create&action=delete",
        "repo:a.b.c?action=create&action=update&action=delete, repo:a.b.c",
        "blob?accept=image/PNG&accept=image/*, blob:image/*",
        "blob:image/svg+xml, blob:image/svg%2Bxml",
        "rpc?lxm=a.b.c&aud=did:web:localhost%253A80#x, rpc:a.b.c?aud=did:web:localhost%253A80%23x"
    })
    void aScopeIsWrittenInItsShortestForm(String given, String written) {
        assertThat(scope(given)).hasToString(written);
    }

    @ParameterizedTest
    @CsvSource({
        "repo?collection=a.b.c&collection=a.b.d, repo:a.b.d?action=update, true",
        "repo:a.b.c?action=create repo:a.b.c?action=delete, repo:a.b.c?action=create&action=delete, true",
        "repo:a.b.c?action=create, repo:a.b.c, false",
        "repo:*?action=delete, repo:a.b.c?action=delete, true",
        "repo:a.b.c, repo:*, false",
        "atproto repo:a.b.c%zz, repo:a.b.c, false",
        "transition:generic, repo:a.b.c, true",
        "transition:generic, blob:*/*, true",
        "transition:generic, rpc:a.b.c?aud=*, true",
        "transition:generic, rpc:chat.bsky.convo.list?aud=*, false",
        "transition:generic, account:email, false",
        "transition:email, account:email, true",
        "account:email, account:email?action=manage, false",
        "identity:*, identity:handle, true",
        "blob:audio/*, blob:audio/MPEG, true",
        "blob:audio/mpeg, blob:audio/*, false",
        "blob:audio/*, blob:audiox/y, false",
        "rpc:*?aud=did:web:a.test%23x, rpc:a.b.c?aud=did:web:a.test%23x, true",
        "rpc:*?aud=did:web:a.test%23x, rpc:a.b.c?aud=did:web:a.test%23y, false",
        "include:a.b.auth, repo:a.b.c, false"
    })
    void aGrantAllowsWhatItsScopesTogetherDo(String granted, String wanted, boolean isAllowed) {
        assertThat(ScopeSet.parse(granted).allows(scope(wanted))).isEqualTo(isAllowed);
    }

    @Test
    void aSetGrantsOnlyRecordsAndCallsOfItsOwnGroup() throws IOException {
        List<MapValue> entries = new ObjectMapper()
                .readTree("""
                [{"type": "permission", "resource": "repo", "collection": ["a.b.c", "a.b.d.e"], "action": ["create"]},
                 {"resource": "repo", "collection": ["a.b.f", "a.bb.c"]},
                 {"resource": "repo", "collection": ["*"]},
                 {"resource": "repo", "collection": ["a.b.g"], "future": 1},
                 {"resource": "repo", "collection": ["a.b.h"], "action": []},
                 {"resource": "blob", "accept": ["*/*"]},
                 {"resource": "rpc", "lxm": ["a.b.inherited"], "inheritAud": true},
                 {"resource": "rpc", "lxm": ["a.b.anywhere"], "aud": "*"},
                 {"resource": "rpc", "lxm": ["a.b.both"], "aud": "*", "inheritAud": true},
                 {"resource": "rpc", "lxm": ["a.b.fixed"], "aud": "did:web:other.test#x"}]""")
                .valueStream()
                .map(entry -> (MapValue) DataJson.read(entry))
                .toList();
        String records = "repo?collection=a.b.c&collection=a.b.d.e&action=create";
        assertThat(ScopeSet.of(new Scope.Include(new Nsid("a.b.auth"), "did:web:a.test#x").expand(entries)))
                .hasToString(records + " rpc:a.b.inherited?aud=did:web:a.test%23x rpc:a.b.anywhere?aud=*");
        assertThat(ScopeSet.of(new Scope.Include(new Nsid("a.b.auth"), null).expand(entries)))
                .hasToString(records + " rpc:a.b.anywhere?aud=*");
    }

    @Test
    void theSummaryMergesTheScopesOfACollectionAndHidesNothing() {
        ScopeSummary summary = ScopeSummary.of(ScopeSet.parse(
                "atproto repo:a.b.c?action=create  repo:a.b.c?action=update repo:*?action=delete blob:*/* blob:a/b"
                        + " account:email <new>"));
        assertThat(summary.records())
                .containsExactly(
                        new ScopeSummary.Row("Any collection", false, false, true),
                        new ScopeSummary.Row("a.b.c", true, true, true));
        assertThat(summary.uploads()).containsExactly("All file types");
        assertThat(summary.others())
                .containsExactly("Read your email address", "Something that is not known here: <new>");
        assertThat(summary.isIdentityOnly()).isFalse();
        assertThat(ScopeSummary.of(ScopeSet.parse("atproto")).isIdentityOnly()).isTrue();

        ScopeSummary generic = ScopeSummary.of(ScopeSet.parse("atproto transition:generic repo:a.b.c"));
        assertThat(generic.isFullAccess()).isTrue();
        assertThat(generic.records()).isEmpty();
    }
}
