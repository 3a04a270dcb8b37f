/** The protocol's data model, and its two encodings: DAG-CBOR and JSON. */
@NullMarked
package dev.weir.atproto.data;

import org.jspecify.annotations.NullMarked;
