/** The blob proxy: who may have a blob, its fetch from the PDS, the cache on disk, and the answer. */
@NullMarked
package dev.weir.queryapi.blobs;

import org.jspecify.annotations.NullMarked;
