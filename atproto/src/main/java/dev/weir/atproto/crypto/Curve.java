package dev.weir.atproto.crypto;

import java.math.BigInteger;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;

/** The curves that accounts may sign with. Spec: https://atproto.com/specs/cryptography */
public enum Curve {
    SECP256K1("secp256k1", 0xe701),
    P256("secp256r1", 0x8024);

    /** The two bytes that a multikey on this curve starts with. */
    final short multicodec;

    @SuppressWarnings("ImmutableEnumChecker") // only its caches change
    final ECDomainParameters domain;

    /** A signature whose S is above this is the malleable twin of a valid one. */
    final BigInteger halfOrder;

    Curve(String name, int multicodec) {
        this.multicodec = (short) multicodec;
        domain = new ECDomainParameters(CustomNamedCurves.getByName(name));
        halfOrder = domain.getN().shiftRight(1);
    }
}
