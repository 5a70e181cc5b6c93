pub fn cover(
    _: &crate::synth::search::Search,
    _: usize,
    _: &crate::synth::text::Draft,
) -> Option<crate::synth::text::Draft> {
    None
}
