using CpEngine.Extending;

namespace CpEngine.FlatZinc.Constraints;

/// <summary>Lists the codecs of the constraints that only FlatZinc has.</summary>
internal static class FlatZincCodecs
{
    public static Codec[] All => [Membership.Codec, Power.Codec, WideProduct.Codec, WideSum.Codec];
}
