package dev.weir.sandbox.network;

import dev.weir.atproto.syntax.Handle;

/** What an account signs in with. Nothing here is a secret: the demo lists it all. */
public record Credentials(String email, String password) {
    /** Those of an account that has chosen none: {@code ana.test} has the password {@code ana-pass}. */
    public static Credentials madeUpFor(Handle handle) {
        String name = handle.value().substring(0, handle.value().indexOf('.'));
        return new Credentials(name + "@example.com", name + "-pass");
    }
}
