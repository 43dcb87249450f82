using System.CommandLine;
using System.Net;
using CpEngine.Cluster;
using CpEngine.Cluster.Hosting;

namespace CpEngine.Cli;

/// <summary><c>cpengine node</c>: solves what is submitted, until it is stopped.</summary>
internal sealed class NodeCommand : ToolCommand
{
    readonly TextOption listen =
        new("--listen", "address", "By default 127.0.0.1:30000. Any but loopback needs --certificate.");
    readonly TextOption redis = new("--redis", "server", "Join the nodes that use this Redis, and keep jobs there.");
    readonly TextOption cores =
        new("--cores", "count", "The most workers to run at a time. By default one a core.", "--workers");
    readonly TextOption queue = new("--queue", "count", "The most unfinished jobs. By default 1000.");
    readonly TextOption keep = new("--keep", "count", "How many finished jobs to keep. By default 10000.");
    readonly TextOption advertise =
        new("--advertise", "address", "The IP address for others, if it listens on 0.0.0.0.");
    readonly TextOption peerPort =
        new("--peer-port", "port", "The port for other nodes. By default 10000 below that for clients.");
    readonly Option<bool> verbose = new("--verbose") { Description = "Also log Orleans's warnings." };
    readonly CertificateOptions certificates;
    readonly Terminal terminal;

    public NodeCommand(Terminal terminal)
        : base(
            "node",
            "Run a node, which solves what 'cpengine solve --cluster' submits.",
            "cpengine node --listen 127.0.0.1:30000",
            "cpengine node --listen 127.0.0.1:30001 --redis 127.0.0.1:6379",
            "cpengine node --listen 10.0.0.5:30000 --redis 10.0.0.2:6379 --certificate cluster.pem")
    {
        Array.ForEach<Option>([listen, redis, cores, queue, keep, advertise, peerPort, verbose], Add);
        (certificates, this.terminal) = (new(this), terminal);
    }

    protected override int Run(ParseResult arguments)
    {
        var (defaults, (own, authority)) = (new NodeOptions(), certificates.Read(arguments));
        var options = defaults with
        {
            Listen = listen.Text(arguments) ?? defaults.Listen,
            Redis = redis.Text(arguments),
            Cores = (int?)cores.Integer(arguments, 1, NodeSetup.MostCores) ?? defaults.Cores,
            QueueCapacity = (int?)queue.Integer(arguments, 1, int.MaxValue) ?? defaults.QueueCapacity,
            KeptJobs = (int?)keep.Integer(arguments, 1, int.MaxValue) ?? defaults.KeptJobs,
            Advertise = advertise.Text(arguments),
            PeerPort = (int?)peerPort.Integer(arguments, 1, IPEndPoint.MaxPort),
            Certificate = own,
            Authority = authority,
            Codecs = ToolCodecs.All,
        };
        return NodeHost.Run(options, terminal, arguments.GetValue(verbose)).GetAwaiter().GetResult();
    }
}
