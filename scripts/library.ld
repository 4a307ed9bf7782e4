/* Linux reads a library's code into memory 64 KiB at a time. So code that many ghosts never run is
   kept together, by the names of its functions. A pattern that matches nothing does no harm. */
SECTIONS {
    .text.seldom : {
        *(.text.*rmcp* .text.*tokio* .text.*futures* .text.*tracing* .text.*serde_path_to_error*)
        *(.text.*pasta_rune4peer* .text.*pasta_rune..peer* .text.*libloading* .text.*mpmc*)
        *(.text.*story*knf* .text.*story*adv* .text.*story*Grammar* .text.*ghost?story* .text.*ghost..story*)
        *(.text.*story5lower* .text.*story4link* .text.*story6points* .text.*story8spelling*)
        *(.text.*satori*Grammar* .text.*satori3ssu* .text.*satori4calc* .text.*regex_lite*)
        *(.text.*machine6satori* .text.*ghost6satori*)
        *(.text.*gimli* .text.*addr2line* .text.*rustc_demangle* .text.*miniz_oxide* .text.*sys9backtrace*)
        *(.text.*lowering2* .text.*index2* .text.*rune7grammar* .text.*syntree* .text.*VariantEncoder*)
        *(.text.*transpile7program* .text.*code7program* .text.*code4join* .text.*code7explain*)
        *(.text.*core..fmt..Debug* .text.*chardetng* .text.*tempfile* .text.*strsim* .text.*flt2dec*)
        *(.text.*serde_json* .text.*serde..private* .text.*PhantomData*DeserializeSeed*)
        *(.text.*ghost..save* .text.*serde_core..ser*)
        *(.text.*fn_call*)
        *(.text.*modules4iter* .text.*modules..iter* .text.*modules*collections* .text.*modules4test*)
        *(.text.*slice4sort*quicksort* .text.*slice4sort*smallsort* .text.*slice4sort*merge*)
        *(.text.*btree4node* .text.*btree6remove* .text.*btree3fix*)
        *(.text.*serde*)
    }
} INSERT AFTER .text;
