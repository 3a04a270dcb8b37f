package dev.weir.lexicons.tables;

import dev.weir.lexicons.keys.Key;

/**
 * A row for each value of an array, so that the records with one value, such as a tag, are a range of an index. It has
 * the columns {@code _value}, {@code _sort} and {@code _uri}, and says nothing of whether a record is visible.
 *
 * @param sort a key that every record has
 */
public record ElementTable(String sqlName, Key key, Key sort) {}
