/** TypeScript, Java and OpenAPI from lexicons. It knows nothing of apps, and writes no files. */
@NullMarked
package dev.weir.lexicons.generate;

import org.jspecify.annotations.NullMarked;
