using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace CpEngine.Cluster.Hosting;

/// <summary>
/// Both ends show a certificate: the same one, or one from the same authority. The system's roots and the names in a
/// certificate play no part.
/// </summary>
internal sealed class MutualTls
{
    const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    readonly X509Certificate2 own;
    readonly X509Certificate2? authority;

    MutualTls(X509Certificate2 own, X509Certificate2? authority) => (this.own, this.authority) = (own, authority);

    /// <returns>Null if there is no certificate.</returns>
    /// <exception cref="ArgumentException">The certificate cannot serve.</exception>
    public static MutualTls? Of(X509Certificate2? own, X509Certificate2? authority, bool isNode)
    {
        if (own is null)
        {
            return authority is null ? null : throw new ArgumentException("An authority needs a certificate too.");
        }

        var tls = new MutualTls(own, authority);
        var fault = !own.HasPrivateKey ? "lacks its private key"
            : !IsCurrent(own)
                ? $"is valid only from {own.NotBefore:yyyy-MM-dd HH:mm} to {own.NotAfter:yyyy-MM-dd HH:mm}"
            : !Allows(own, ClientUse) ? "is not for client authentication"
            : isNode && !Allows(own, ServerUse) ? "is not for server authentication"
            : !tls.Trusts(own) ? $"was not issued by '{authority?.Subject}'"
            : null;
        return fault is null ? tls : throw new ArgumentException($"The certificate '{own.Subject}' {fault}.");
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (remote, _, _) => Trusts(remote);
        options.OnAuthenticateAsServer = (_, server) =>
            ((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions).CertificateChainPolicy = Policy();
        options.OnAuthenticateAsClient = (_, client) =>
        {
            client.TargetHost = "cpengine";
            ((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions).CertificateChainPolicy = Policy();
        };
    }

    static bool IsCurrent(X509Certificate2 certificate) =>
        certificate.NotBefore <= DateTime.Now && DateTime.Now <= certificate.NotAfter;

    static bool Allows(X509Certificate2 certificate, string use) => certificate.Extensions
        .OfType<X509EnhancedKeyUsageExtension>().All(uses => uses.EnhancedKeyUsages[use] is not null);

    bool Trusts(X509Certificate2 remote)
    {
        if (authority is null)
        {
            return remote.RawDataMemory.Span.SequenceEqual(own.RawDataMemory.Span) && IsCurrent(remote);
        }

        using var chain = new X509Chain { ChainPolicy = Policy() };
        return chain.Build(remote);
    }

    /// <summary>A stranger's certificate must not make us fetch anything.</summary>
    X509ChainPolicy Policy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { authority ?? own },
        RevocationMode = X509RevocationMode.NoCheck,
        DisableCertificateDownloads = true,
    };
}
