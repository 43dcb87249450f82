using System.Net;
using System.Net.Sockets;

namespace CpEngine.Cluster.Hosting;

/// <summary>Where a node listens, and where others find it.</summary>
/// <param name="Clients">The end point for clients.</param>
/// <param name="Peers">The end point for other nodes.</param>
/// <param name="Advertised">The address under which both are known.</param>
internal sealed record NodeAddresses(IPEndPoint Clients, IPEndPoint Peers, IPAddress Advertised)
{
    /// <summary>Downwards, since Linux gives the ports from 32,768 to outgoing connections.</summary>
    const int PeerOffset = -10_000;

    const int FirstUnprivilegedPort = 1024;

    /// <summary>What a client connects to, and what messages call the node.</summary>
    public string Name => new IPEndPoint(Advertised, Clients.Port).ToString();

    /// <summary>Checks the options, and only then tries the ports.</summary>
    public static NodeAddresses Of(NodeOptions options)
    {
        var listen = Parse(options.Listen);
        var isWildcard = IsWildcard(listen.Address);
        var advertised = options.Advertise is null ? listen.Address
            : IPAddress.TryParse(options.Advertise, out var given) && !IsWildcard(given) ? given
            : throw new ArgumentException(
                $"The address to advertise must be one IP address, not '{options.Advertise}'.");
        if (options.Certificate is null && Array.Find([listen.Address, advertised], IsOpen) is { } open)
        {
            throw new ArgumentException(
                $"{open} is not a loopback address, so the node needs mutual TLS there. Give it a certificate.");
        }

        if (isWildcard && options.Advertise is null)
        {
            throw new ArgumentException($"A node that listens on {listen.Address} needs an address to advertise.");
        }

        if (options.PeerPort is < 1 or > IPEndPoint.MaxPort || options.PeerPort == listen.Port)
        {
            throw new ArgumentException("The port for other nodes must be from 1 to 65535, and not that for clients.");
        }

        using var clients = Reserve(listen);
        using var peers = options.PeerPort is { } port
            ? Reserve(new(listen.Address, port))
            : ReserveNear((IPEndPoint)clients.LocalEndPoint!);
        return new((IPEndPoint)clients.LocalEndPoint!, (IPEndPoint)peers.LocalEndPoint!, advertised);

        static bool IsOpen(IPAddress address) => !IPAddress.IsLoopback(address);
    }

    static bool IsWildcard(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    static IPEndPoint Parse(string text) => HostAndPort.Parse(text) switch
    {
        ("localhost", var port) => new(IPAddress.Loopback, port),
        var (host, port) when IPAddress.TryParse(host, out var address) => new(address, port),
        _ => throw new ArgumentException($"A node listens on an IP address, such as 127.0.0.1:30000, not '{text}'."),
    };

    /// <summary>A node that comes back under its old address is at once known to replace its earlier self.</summary>
    static Socket ReserveNear(IPEndPoint clients)
    {
        var port = clients.Port + PeerOffset;
        try
        {
            return Reserve(new(clients.Address, port >= FirstUnprivilegedPort ? port : 0));
        }
        catch (IOException)
        {
            return Reserve(new(clients.Address, 0));
        }
    }

    /// <summary>Orleans would share a port with another node without a word, so each is tried first.</summary>
    static Socket Reserve(IPEndPoint endPoint)
    {
        Socket? socket = null;
        try
        {
            socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endPoint);
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            throw new IOException($"The node cannot listen on {endPoint}: {error.Message}.", error);
        }
    }
}
