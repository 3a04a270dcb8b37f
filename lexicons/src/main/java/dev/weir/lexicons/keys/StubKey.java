package dev.weir.lexicons.keys;

import dev.weir.atproto.data.Value;
import java.util.List;

/** What a table of stubs stores to find each one's content. Both are absent unless the stub is sound. */
public enum StubKey implements Key {
    SERVICE("_stub_service"),
    CID("_stub_cid");

    private final String column;

    StubKey(String column) {
        this.column = column;
    }

    @Override
    public String column() {
        return column;
    }

    @Override
    public KeyType type() {
        return KeyType.TEXT;
    }

    @Override
    public List<Value> all(Facts facts) {
        return Stub.of(facts.record()).filter(stub -> stub.isSoundAt(facts.uri())).stream()
                .<Value>map(stub -> new Value.Text(KeyText.encode(this == SERVICE ? stub.service() : stub.cid())))
                .toList();
    }
}
