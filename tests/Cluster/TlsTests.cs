using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CpEngine.Cluster.Hosting;

namespace CpEngine.Cluster.Tests;

public sealed class TlsTests
{
    static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    [Fact]
    public async Task Only_a_client_with_a_certificate_of_the_authority_gets_in()
    {
        var (authority, other) = (Make("authority"), Make("other"));
        var node = new TestNode { Options = new() { Certificate = Make("node", authority), Authority = authority } };
        await node.InitializeAsync();
        try
        {
            await using var client = await Connect(Make("client", authority), authority);
            Assert.Empty(await client.ListAsync());
            foreach (var (own, trusted) in new[] { (null, null), (Make("stranger", other), other) })
            {
                var refusal = await Assert.ThrowsAsync<ClusterException>(() => Connect(own, trusted));
                Assert.Equal(ClusterFailure.Unreachable, refusal.Failure);
                Assert.Contains("certificate", refusal.Message);
            }
        }
        finally
        {
            await node.DisposeAsync();
        }

        Task<ClusterClient> Connect(X509Certificate2 own, X509Certificate2 trusted) =>
            ClusterClient.ConnectAsync(node.Address, new() { Certificate = own, Authority = trusted });
    }

    [Fact]
    public void Without_an_authority_only_the_very_same_certificate_is_trusted()
    {
        var (own, options) = (Make("cluster"), new Orleans.Connections.Security.TlsOptions());
        MutualTls.Of(own, authority: null, isNode: true).Configure(options);

        Assert.Equal(
            [true, false, false],
            new[] { own, Make("cluster"), Make("child", own) }
                .Select(remote => options.RemoteCertificateValidation(remote, null, default)));
    }

    [Fact]
    public void A_certificate_that_cannot_serve_is_refused_with_the_reason()
    {
        static string Fault(X509Certificate2 own, X509Certificate2 authority = null) =>
            Assert.Throws<ArgumentException>(() => MutualTls.Of(own, authority, isNode: true)).Message;

        Assert.Contains("lacks its private key", Fault(X509CertificateLoader.LoadCertificate(Make("a").RawData)));
        Assert.Contains("is valid only from", Fault(Make("a", days: -1)));
        Assert.Contains("was not issued by 'CN=b'", Fault(Make("a"), Make("b")));
    }

    static X509Certificate2 Make(string name, X509Certificate2 issuer = null, int days = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, critical: true));
        var (from, until) = (Now.AddDays(-2), Now.AddDays(days));
        using var made = issuer is null
            ? request.CreateSelfSigned(from, until)
            : request.Create(issuer, from, until, [1]).CopyWithPrivateKey(key);
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
    }
}
