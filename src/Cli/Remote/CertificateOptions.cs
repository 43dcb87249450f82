using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace CpEngine.Cli;

/// <summary>The options for mutual TLS, of a node or of a client.</summary>
internal sealed class CertificateOptions
{
    readonly TextOption certificate =
        new("--certificate", "file", "For mutual TLS: a PEM or PKCS #12 certificate, with its key.");
    readonly TextOption key = new("--key", "file", "The PEM certificate's key, if that has a file of its own.");
    readonly TextOption password = new("--password-file", "file", "Holds the password of the certificate or key.");
    readonly TextOption authority =
        new("--authority", "file", "Trust what this issued. By default only the same certificate.");

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public CertificateOptions(Command command) => Array.ForEach(All, command.Add);

    public Option[] All => [certificate, key, password, authority];

    public (X509Certificate2? Own, X509Certificate2? Authority) Read(ParseResult arguments)
    {
        if (certificate.Text(arguments) is not { } path)
        {
            return Array.Find([key, password, authority], option => option.Text(arguments) is not null) is { } lone
                ? throw new UsageException($"{lone.Name} needs --certificate.")
                : (null, null);
        }

        var secret = password.Text(arguments) is { } file ? Text(file).TrimEnd('\r', '\n') : null;
        return (
            Load(path, "a certificate with its key", () => Own(path, key.Text(arguments), secret)),
            authority.Text(arguments) is { } issuer
                ? Load(issuer, "a certificate", () => X509CertificateLoader.LoadCertificate(Bytes(issuer)))
                : null);
    }

    static X509Certificate2 Own(string path, string? keyPath, string? secret)
    {
        var bytes = Bytes(path);
        var text = Encoding.UTF8.GetString(bytes);
        if (!text.Contains("-----BEGIN", StringComparison.Ordinal))
        {
            return X509CertificateLoader.LoadPkcs12(bytes, secret);
        }

        var keyText = keyPath is null ? text : Text(keyPath);
        using var pem = secret is null
            ? X509Certificate2.CreateFromPem(text, keyText)
            : X509Certificate2.CreateFromEncryptedPem(text, keyText, secret);

        // Windows will not use a key for TLS that is only in memory.
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
    }

    static X509Certificate2 Load(string path, string what, Func<X509Certificate2> load)
    {
        try
        {
            return load();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw UsageException.From(error, $"'{path}' cannot be read as {what}: {error.Message}");
        }
    }

    static string Text(string path) => Encoding.UTF8.GetString(Bytes(path));

    static byte[] Bytes(string path)
    {
        using var file = ProblemInput.Open(path);
        using var copy = new MemoryStream();
        file.CopyTo(copy);
        return copy.ToArray();
    }
}
