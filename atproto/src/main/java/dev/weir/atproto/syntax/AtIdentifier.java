package dev.weir.atproto.syntax;

/** Either way to name an account. */
public sealed interface AtIdentifier permits Did, Handle {
    String value();

    static boolean isValid(String text) {
        return Did.isValid(text) || Handle.isValid(text);
    }

    static AtIdentifier parse(String text) {
        return text.startsWith("did:") ? new Did(text) : new Handle(text);
    }

    /** Reads what a person types: spaces around it and an {@code @} before it are dropped. */
    static AtIdentifier parseTyped(String typed) {
        String text = typed.strip();
        return parse(text.startsWith("@") ? text.substring(1) : text);
    }
}
