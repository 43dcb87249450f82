using CpEngine.Extending;

namespace CpEngine.Saving;

/// <summary>The codecs of one save or load: the engine's own, and those that the caller registers.</summary>
internal sealed class CodecTable
{
    readonly Dictionary<string, Codec> byWord = [];
    readonly Dictionary<Type, Codec> byType = [];

    public CodecTable(IEnumerable<Codec> builtIn, IEnumerable<Codec>? codecs)
    {
        foreach (var codec in (Codec[])[.. DeclarationCodecs.All, .. NodeCodecs.All, .. builtIn])
        {
            byWord.Add(codec.Word, codec);
            byType.Add(codec.Type, codec);
        }

        foreach (var codec in (codecs ?? []).Distinct())
        {
            ArgumentNullException.ThrowIfNull(codec, nameof(codecs));
            var fault = !codec.Word.Contains('.', StringComparison.Ordinal) ? "needs a dot, as in 'acme.furnace'"
                : !byWord.TryAdd(codec.Word, codec) ? "shares its word with another"
                : null;
            if (fault is not null)
            {
                throw new ArgumentException($"The codec '{codec.Word}' {fault}.", nameof(codecs));
            }

            // The first codec of a class writes it. Later ones read the words of older files.
            byType.TryAdd(codec.Type, codec);
        }
    }

    public IReadOnlyCollection<Codec> All => byWord.Values;

    public Codec? For(string word) => byWord.GetValueOrDefault(word);

    public Codec? For(Type type) => byType.GetValueOrDefault(type);
}
