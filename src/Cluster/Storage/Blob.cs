using Orleans.Storage;

namespace CpEngine.Cluster.Storage;

/// <summary>What Orleans stores for us: plain bytes, so that nothing in Redis names a type.</summary>
[GenerateSerializer]
[Alias("cpengine.blob")]
internal sealed class Blob
{
    public const string Provider = "cpengine";

    public static IGrainStorageSerializer Serializer { get; } = new AsItIs();

    [Id(0)]
    public byte[] Bytes { get; init; } = [];

    sealed class AsItIs : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => new(((Blob)(object)input!).Bytes);

        public T Deserialize<T>(BinaryData input) => (T)(object)new Blob { Bytes = input.ToArray() };
    }
}
