# ruff: noqa: E501
"""The changes of `weaken` that alter no outcome, as "function: before -> after", under the reason why."""

EQUIVALENT = {
    "The added case cannot occur, or gives the same value.": """
        Interval.mid: self.lo == self.hi -> self.lo >= self.hi
        Interval.radius: self.lo == self.hi -> self.lo >= self.hi
        Interval.times: factor >= 0 -> factor > 0
        Side.__init__: sign == UPPER -> sign >= UPPER
        Tree.close: self.facts[forgotten] == 0 -> self.facts[forgotten] <= 0
        Cone.combination: y > 0 -> y >= 0
        least_value: slope > 0 -> slope >= 0
        least_value: lower < 0 -> lower <= 0
        least_value: upper > 0 -> upper >= 0
        require_ordinary: side.lo == side.hi -> side.lo >= side.hi
        permanent_sides: side.sign == UPPER -> side.sign >= UPPER
        claim_faces: len(face) == len(keys) -> len(face) >= len(keys)
        claim_least_regret: side.lo == side.hi -> side.lo >= side.hi
        claim_least_regret: least is not None and least >= bound -> least >= bound
        Optimum.require_price_fits: sign_of_price > 0 -> sign_of_price >= 0
        sign_of: value > 0 -> value >= 0
        Optimum.require_price_fits: self.sign_of_room_after(side, move) == 0 -> self.sign_of_room_after(side, move) <= 0
        rounded: way == LOWER -> way <= LOWER
        side_in_words: side.sign == LOWER -> side.sign <= LOWER
        problem_in_words: problem.sense == 1 -> problem.sense >= 1
        without_duplicates: len(result) == len(pairs) -> len(result) >= len(pairs)
        product: remainder == 0 -> remainder <= 0
        number: len(raw) > MAX_DIGITS -> len(raw) >= MAX_DIGITS
        require_ordinary: count_uncertain(problem) == 0 -> count_uncertain(problem) <= 0
        read_integers: len(set(names)) == len(names) -> len(set(names)) >= len(names)
        claim_integer_audit: lead > 0 -> lead >= 0
        claim_integer_audit: fractionality == 0 -> fractionality <= 0
        Draft.__init__: sign == 1 -> sign >= 1
        Report.error: amount == 0 -> amount <= 0
        claim_least_regret: entry.lo == entry.hi -> entry.lo >= entry.hi
        at_values: side is None or not isinstance(stated, Interval) -> not isinstance(stated, Interval)
        with_parameters_separated: len(set(uses)) == len(uses) -> len(set(uses)) >= len(uses)
        towards: side.sign * move.sign(line) > 0 -> side.sign * move.sign(line) >= 0
        packing_width: most += max(weight, 1) * form.greatest -> most -= max(weight, 1) * form.greatest
    """,
    "The terms that differ are zero.": """
        WholeNumbers.__init__: for key, radius in radii.items() if radius != 0 -> for key, radius in radii.items()
        WholeNumbers.__init__: not radii.keys().isdisjoint(identities) -> True
        WholeNumbers.__init__: for key, entry in distinct.items() if entry.lo is not entry.hi -> for key, entry in distinct.items()
        WholeNumbers.sum_of: radius != 0 -> True
        Amounts.__init__: for key, value in numerators.items() if value != 0 -> for key, value in numerators.items()
        least_over_bounds: slope != 0 or kink != 0 -> True
        Report.error: for name, a in sizes.items() if x.numerators[name] != 0 -> for name, a in sizes.items()
        Draft.add_slope: slope != 0 -> True
        WholeVector.dot: for name, a in coefficients.items() if values[name] != 0 -> for name, a in coefficients.items()
    """,
    "The same value, or one of the same sign, comes by a slower way.": """
        Interval.mid: self.lo == self.hi -> False
        Interval.radius: self.lo == self.hi -> False
        read_problem: type(value) is str -> False
        least_value: kink == 0 and slope > 0 and (lower is not None) -> False
        common_unit: bits <= LONGEST_UNIT_BITS -> True
        common_unit: bits <= LONGEST_UNIT_BITS -> bits < LONGEST_UNIT_BITS
        common_unit: max -> min
        product: remainder == 0 -> False
        WholeNumbers.entries: line in self.mids -> False
        Amounts.sign_of_sum: first == 0 or second == 0 -> False
        Amounts.sign_of_sum: first == 0 or second == 0 -> second == 0
        Amounts.sign_of_sum: first == 0 or second == 0 -> first == 0
        packing_width: too_few or too_sparse -> False
        packing_width: too_few or too_sparse -> too_few
        packing_width: too_few or too_sparse -> too_sparse
        packing_width: count < 8 * size -> count <= 8 * size
        packing_width: 8 * size -> 8
        packing_width: 8 * size -> size
        packing_width: 4 * count < len(parts) * size -> 4 * count <= len(parts) * size
        packing_width: len(parts) * size -> len(parts)
        packing_width: len(parts) * size -> size
        packing_width: most.bit_length() < WIDEST_PACKED_BITS -> most.bit_length() <= WIDEST_PACKED_BITS
        number: len(raw) > MAX_DIGITS and max(len(top), len(bottom or '')) > MAX_DIGITS -> max(len(top), len(bottom or '')) > MAX_DIGITS
        within: problem is x.problem -> False
        Draft.__init__: sign == 1 -> False
        natural_in_parts: len(digits) <= SHORT_DIGITS -> len(digits) < SHORT_DIGITS
        RememberingReader.interval: type(raw) is str -> False
        RememberingReader.interval: text not in self._pairs -> True
        change_each_entry_once: id(entry) not in known -> True
        common_unit: for denominator in {value.denominator for value in values}: -> pass
        common_unit: bits <= LONGEST_UNIT_BITS -> False
        whole_numbers: problem not in WHOLE_NUMBERS -> True
        PackedForm.packed: width in self._packed -> False
        PackedForm.packed: 4 * len(self.coefficients) >= size -> 4 * len(self.coefficients) > size
        PackedForm.packed: 4 * len(self.coefficients) -> 4
        PackedForm.packed: 4 * len(self.coefficients) -> len(self.coefficients)
        PackedForm.packed: is_dense -> True
        PackedForm.packed: is_dense -> False
        Report.error: amount == 0 -> False
        WholeCone.total: width is None -> True
    """,
    "The halves get other numbers, which the plain form only compares.": """
        Cone._new_half: self.size += 1 -> self.size -= 1
        Cone._new_half: self.size - 1 -> self.size + 1
    """,
    "The same file is refused, after more of it has been held in memory.": """
        load: file.seekable() -> False
        load: require_size(stream.seek(MAX_BYTES + 1) if is_gzipped else stream.seek(0, 2)) -> pass
        load: is_gzipped -> False
        load: MAX_BYTES + 1 -> MAX_BYTES - 1
    """,
}
LABELS = {line.strip() for lines in EQUIVALENT.values() for line in lines.strip().splitlines()}


def is_explained(label):
    return label in LABELS
