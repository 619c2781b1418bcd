using OpcBridge.Benchmarks.Client;
using OpcBridge.Benchmarks.Reporting;
using OpcBridge.Benchmarks.Servers;
using OpcBridge.Benchmarks.Wire;

namespace OpcBridge.Benchmarks.Parts;

/// <summary>A long run on faulty lines, with clients that come and go, to show whether anything is kept that should be let go.</summary>
internal static class SoakPart
{
    private const int Stretches = 10;
    private const int LooksInStretch = 12;

    /// <summary>The stretches before this one are left to the heap, the history's cache and the thread pool to warm up.</summary>
    private const int FirstSettled = 2;

    public static void Run(Bench bench, TimeSpan duration)
    {
        Bench.Note($"a run of {duration.TotalMinutes} minutes");
        var file = FaultyPlant.Write(bench.Folder("soak"));
        bench.Trust(bench.Folder("soak/data/pki"));
        using var modules = new RunningProgram(Bench.Bridge, "simulate", file);
        modules.WaitFor("Simulating");
        using var bridge = new RunningProgram(Bench.Bridge, "run", file);
        var port = bridge.WaitForPort();
        using var resident = new Subscribers(port, bench.Client, FaultyPlant.Inputs, sessions: 1);
        using var visitors = new Visitors(port, bench.Client, FaultyPlant.Inputs, FaultyPlant.Output);

        var table = new Table(
            "A long run", "Minute", "Resident MiB", "Handles", "Threads", "% of a core",
            "Sessions", "Cut off", "Good values", "Good writes", "Timeouts");
        var stretches = new List<Footprint>();
        for (var i = 1; i <= Stretches; i++)
        {
            var cpu = bridge.Cpu;
            var footprint = Watch(bridge, duration / Stretches);
            stretches.Add(footprint);
            double[] figures = [footprint.ResidentMiB, footprint.Handles, footprint.Threads, 100 * ((bridge.Cpu - cpu) / (duration / Stretches))];
            long[] totals = [visitors.Sessions, visitors.CutOff, resident.Received, visitors.GoodWrites, CountTimeouts(port, bench)];
            table.Row([$"{duration.TotalMinutes * i / Stretches:0.#}", .. figures.Select(Figures.Text), .. totals.Select(total => $"{total:N0}")]);
        }

        Judge(stretches[FirstSettled], stretches[^1]);
    }

    /// <summary>Medians, since a look can fall on a visitor's arrival or on a port that is being reopened.</summary>
    private static Footprint Watch(RunningProgram bridge, TimeSpan time)
    {
        var looks = new List<Footprint>();
        while (looks.Count < LooksInStretch)
        {
            Thread.Sleep(time / LooksInStretch);
            looks.Add(new(bridge.ResidentMiB, bridge.Handles, bridge.Threads));
        }

        return new(
            looks.Select(look => look.ResidentMiB).Median(),
            looks.Select(look => look.Handles).Median(),
            looks.Select(look => look.Threads).Median());
    }

    private static long CountTimeouts(int port, Bench bench)
    {
        using var session = new ClientSession(port, bench.Client);
        var timeouts = session.Read(FaultyPlant.Timeouts).Sum(counter => counter.Value.AsUInt32());
        session.Close();
        return timeouts;
    }

    private static void Judge(Footprint settled, Footprint last)
    {
        var table = new Table("Growth over the long run", "", $"Tenth {FirstSettled + 1}", $"Tenth {Stretches}", "Allowed", "");
        Compare("Resident MiB", settled.ResidentMiB, last.ResidentMiB, allowed: 0.05 * settled.ResidentMiB);
        Compare("Handles", settled.Handles, last.Handles, allowed: 4);
        Compare("Threads", settled.Threads, last.Threads, allowed: 2);

        void Compare(string name, double before, double after, double allowed) =>
            table.Row(name, before.Text(), after.Text(), $"+{allowed.Text()}", Figures.Verdict(after - before <= allowed));
    }

    private sealed record Footprint(double ResidentMiB, double Handles, double Threads);
}
