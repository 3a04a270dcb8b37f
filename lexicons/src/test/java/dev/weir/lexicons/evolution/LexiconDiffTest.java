package dev.weir.lexicons.evolution;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.weir.lexicons.schema.Lexicon;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LexiconDiffTest {
    private static Lexicon lexicon(String definitions) throws IOException {
        return Lexicon.parse(new ObjectMapper()
                .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES.mappedFeature())
                .readTree("{lexicon:1, id:'a.b.c', defs:{%s}}"
                        .formatted(definitions)
                        .replace('\'', '"')));
    }

    private static String between(String template, String earlier, String later) throws IOException {
        return LexiconDiff.between(lexicon(template.replace("@", earlier)), lexicon(template.replace("@", later)))
                .stream()
                .map(difference -> difference.effect() + " " + difference.where() + ": " + difference.what())
                .collect(joining("; "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', emptyValue = "", textBlock = """
            type:'string'                      | type:'integer'                     | DIFFERENT main.x: the type was string and is now integer
            type:'string',maxLength:9          | type:'string',maxLength:5          | TIGHTER main.x: maxLength was 9 and is now 5
            type:'string',maxGraphemes:9       | type:'string'                      | LOOSER main.x: maxGraphemes was 9 and is now not set
            type:'integer'                     | type:'integer',minimum:0           | TIGHTER main.x: minimum was not set and is now 0
            type:'string'                      | type:'string',minLength:0          | ""
            type:'string'                      | type:'string',format:'did'         | TIGHTER main.x: format was not set and is now did
            type:'string',default:'a'          | type:'string',default:'b'          | DIFFERENT main.x: default was a and is now b
            type:'string',enum:['a','b']       | type:'string',enum:['b','a']       | ""
            type:'string',enum:['a']           | type:'string',enum:['b']           | LOOSER main.x: enum gains b; TIGHTER main.x: enum loses a
            type:'string',knownValues:['a']    | type:'string',knownValues:['a','b'] | COMPATIBLE main.x: knownValues gains b
            type:'string',description:'a'      | type:'string',description:'b'      | COMPATIBLE main.x: its description has changed
            type:'blob'                        | type:'blob',accept:['image/*']     | "TIGHTER main.x: accept was not set and is now [""image/*""]"
            type:'union',refs:['#a']           | type:'union',refs:['a.b.c#a','#b'] | COMPATIBLE main.x: the union gains a.b.c#b
            type:'union',refs:['#a']           | type:'union',refs:[],closed:false  | DIFFERENT main.x: the union loses a.b.c#a
            type:'union',refs:['#a'],closed:true | type:'union',refs:['#a','#b'],closed:true | LOOSER main.x: the closed union gains a.b.c#b
            type:'union',refs:['#a']           | type:'union',refs:['#a'],closed:true | TIGHTER main.x: closed was not set and is now true
            type:'ref',ref:'d.e.f#main'        | type:'ref',ref:'d.e.f'             | ""
            type:'ref',ref:'#a'                | type:'ref',ref:'#b'                | DIFFERENT main.x: ref was #a and is now #b
            type:'array',items:{type:'string'} | type:'array',items:{type:'bytes'}  | DIFFERENT main.x[]: the type was string and is now bytes
            type:'space',size:1                | type:'space',size:2                | DIFFERENT main.x: size was 1 and is now 2
            """)
    void aChangeToAFieldIsJudged(String earlier, String later, String expected) throws IOException {
        assertThat(between("main:{type:'record',key:'tid',record:{type:'object',properties:{x:{@}}}}", earlier, later))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            properties:{}                            | properties:{description:{type:'string'}}      | COMPATIBLE main.description: a new optional field
            properties:{}                            | required:['x'],properties:{x:{type:'string'}} | TIGHTER main.x: a new required field
            properties:{x:{type:'string'}}           | required:['x'],properties:{x:{type:'string'}} | TIGHTER main.x: it is now required
            required:['x'],properties:{x:{type:'string'}} | properties:{x:{type:'string'}}           | LOOSER main.x: it is no longer required
            properties:{z:{type:'string'}}           | properties:{a:{type:'string'}}                | DIFFERENT main.z: the field is gone; COMPATIBLE main.a: a new optional field
            nullable:[]                              | nullable:['x']                                | LOOSER main: nullable gains x
            """)
    void aChangeToAnObjectIsJudged(String earlier, String later, String expected) throws IOException {
        assertThat(between("main:{type:'object',@}", earlier, later)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            main:{type:'record',key:'tid'} | main:{type:'record',key:'nsid'} | DIFFERENT main: key was tid and is now nsid
            a:{type:'token'}               | b:{type:'token'}                | DIFFERENT a: the definition is gone; COMPATIBLE b: a new definition
            main:{type:'query'}            | main:{type:'query',parameters:{type:'params',properties:{q:{type:'string'}}}} | COMPATIBLE main.parameters.q: a new optional field
            main:{type:'query',output:{encoding:'a/b'}} | main:{type:'query',output:{encoding:'c/d'}} | DIFFERENT main.output: encoding was a/b and is now c/d
            main:{type:'permission-set',permissions:[{resource:'repo',collection:['a.b.d']}]} | main:{type:'permission-set',permissions:[{resource:'repo',collection:['a.b.d','a.b.e']}]} | COMPATIBLE main: permissions gains repo a.b.e
            """)
    void aChangeToADefinitionIsJudged(String earlier, String later, String expected) throws IOException {
        assertThat(between("@", earlier, later)).isEqualTo(expected);
    }
}
