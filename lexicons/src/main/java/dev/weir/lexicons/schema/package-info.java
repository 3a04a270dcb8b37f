/** The lexicon schema language, and the validation of records. Spec: https://atproto.com/specs/lexicon */
@NullMarked
package dev.weir.lexicons.schema;

import org.jspecify.annotations.NullMarked;
