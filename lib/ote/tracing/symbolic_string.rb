# frozen_string_literal: true

module Ote
  module Tracing
    # A string with a term, which is opaque once it is changed. `Strings` watches its methods.
    class SymbolicString < String
      def self.build(value, term, run) = new(value).ote_initialize(term, run)

      def self._load(dumped) = Marshal.load(dumped) # rubocop:disable Security/MarshalLoad

      # The origin is in one object, so that `dup` copies it and serialisers can be kept from it.
      def ote_initialize(term, run)
        @ote_origin = Origin.new(term, run.object_id, ote_value)
        self
      end

      def ote_term(run)
        return unless run && @ote_origin&.run == run.object_id
        return @ote_origin.term if @ote_origin.text.eql?(ote_value)

        Tracer.unknown(["a change to a text", Calls::OWN], :text, [@ote_origin.term], 0)
      end

      def ote_changed? = !@ote_origin&.text.eql?(ote_value)

      def ote_value = String.new(self)

      def class = String
      def instance_of?(klass) = klass == String
      def instance_variables = []
      def to_s = self
      def to_str = self
      def -@ = Terms.of(self) && !ote_changed? ? (@ote_origin.interned ||= dup.freeze) : -ote_value
      def to_json_raw_object = ote_value.to_json_raw_object
      def to_json_raw(...) = ote_value.to_json_raw(...)
      def blank? = Strings.blank?(self)
      def hash = Collections.probe(self) { super }
      # With a binary text, Marshal would add the origin.
      def _dump(_depth) = Marshal.dump(ote_value).force_encoding(Encoding::UTF_8)
      def encode_with(coder) = coder.represent_object(nil, ote_value)

      Origin = Struct.new(:term, :run, :text, :interned)
    end
  end
end
