/* Gathers libtcc's variables, so that runtime/load/tcc_host.c can put them back as they began. */
SECTIONS {
    .data : { tcc_data_start = .; *(.data .data.rel .data.rel.local) tcc_data_end = .; }
    .bss : { tcc_bss_start = .; *(.bss COMMON) tcc_bss_end = .; }
}
