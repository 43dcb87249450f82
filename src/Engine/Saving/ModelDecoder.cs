using CpEngine.Extending;

namespace CpEngine.Saving;

/// <summary>
/// Builds a model from the records that <see cref="ModelEncoder"/> wrote, in one pass, trusting none of them.
/// </summary>
internal sealed class ModelDecoder
{
    readonly CodecTable codecs;
    readonly ByteReader bytes;
    readonly ModelReader reader;
    readonly List<Codec> words = [];
    readonly List<object> records = [];

    /// <exception cref="InvalidDataException">The records are not those of a model, or one has no codec.</exception>
    public ModelDecoder(byte[] body, CodecTable codecs)
    {
        (this.codecs, bytes, reader) = (codecs, new(body), new(new(body)));
        while (bytes.Left > 0)
        {
            ReadRecord();
        }

        Model.SetObjectives([.. records.OfType<Objective>()]);
        if (DeclarationCodecs.FirstUntied(Model.Snapshot()) is { } untied)
        {
            throw new InvalidDataException(
                $"The model file is invalid at its end: nothing ties the end of '{untied}' to its start and length.");
        }
    }

    public Model Model => reader.Model;

    /// <summary>What each record gave, in order.</summary>
    public IReadOnlyList<object> Records => records;

    void ReadRecord()
    {
        var (place, word) = (Seal.HeaderBytes + bytes.Position, default(string));
        try
        {
            var index = bytes.Unsigned(words.Count);
            word = index < words.Count ? words[index].Word : ReadWord();
            if (index == words.Count && codecs.For(word) is { } codec)
            {
                words.Add(codec);
            }

            if (index < words.Count)
            {
                records.Add(Read(words[index]));
                return;
            }
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            var record = $"record {records.Count + 1}{(word is null ? "" : $" ('{word}')")}";
            throw new InvalidDataException(
                $"The model file is invalid at byte {place}, in {record}: {error.Message}", error);
        }

        throw new InvalidDataException($"The model file has the word '{word}' at byte {place}, " + (
            word.Contains('.', StringComparison.Ordinal)
                ? "for which no codec is registered. It takes a program that has that codec."
                : "which this release does not know. It takes a later one."));
    }

    string ReadWord() => bytes.Text() is var word && Codec.IsWord(word)
        ? word
        : throw new InvalidDataException("It does not begin with a word.");

    object Read(Codec codec)
    {
        reader.BeginRecord();
        for (var parts = bytes.Count(); parts > 0; parts--)
        {
            var back = bytes.Unsigned(records.Count);
            reader.Parts.Add(back == 0 ? null : records[^back]);
        }

        var length = bytes.Count();
        (reader.Numbers.Position, reader.Numbers.End) = (bytes.Position, bytes.Position += length);
        var item = codec.Read(reader);
        ModelReader.Require(item is not null, "Its codec gave null.");
        ModelReader.Require(reader.Left == 0, "It holds more than its codec reads.");
        return item;
    }
}
