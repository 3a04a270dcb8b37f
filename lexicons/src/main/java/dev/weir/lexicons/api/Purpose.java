package dev.weir.lexicons.api;

/** Who reads the lexicons of an API. */
enum Purpose {
    /** Clients that validate, and that refuse a whole answer for one flaw. Nothing is promised that may not hold. */
    VALIDATION,

    /**
     * Weir's generators of code, which need shapes only, and take objects within objects. A record keeps its type
     * wherever its shape is known, and a merged list is a closed union, which TypeScript can narrow.
     */
    CODE
}
