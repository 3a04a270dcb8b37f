/** The firehose's frames, and the checks of Sync v1.1 that need no state. Spec: https://atproto.com/specs/sync */
@NullMarked
package dev.weir.atproto.sync;

import org.jspecify.annotations.NullMarked;
