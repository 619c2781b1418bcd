using OpcBridge.Field.Drivers;
using OpcBridge.Field.Exchanges;

namespace OpcBridge.Field.Scanning;

/// <summary>Picks the next module to poll, earliest deadline first, and keeps silent modules from taking the time of the others.</summary>
internal sealed class ScanSchedule
{
    /// <summary>The share of a busy line that probes of silent modules may take.</summary>
    private const double ProbeShare = 0.07;

    /// <summary>Roughly what identifying a module puts on the wire: seconds, at the lowest baud rates.</summary>
    private const int IdentificationCharacters = 128;

    private static readonly TimeSpan ShortestProbeWait = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan FirstRound = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan ShortestFirstTry = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan ShortestGrace = TimeSpan.FromSeconds(5);

    public ScannedModule[] Modules { get; set; } = [];

    /// <summary>The share of the bus's time that the working modules' periods call for.</summary>
    public double Demand => Modules
        .Where(module => module.IsAlive && module.Timing.Period > TimeSpan.Zero)
        .Sum(module => module.Timing.Duration / module.Timing.Period);

    public ScannedModule? Find(string name) => Array.Find(Modules, module => module.Options.Name == name);

    public bool OthersAnswer(ScannedModule module)
    {
        foreach (var other in Modules)
        {
            if (other != module && other.State == ModuleState.Online)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The module to poll now, or else null and the moment at which one falls due.</summary>
    public ScannedModule? Next(Inquirer bus, out TimeSpan nextDue)
    {
        var now = bus.Line.Clock.Now;
        ScannedModule? next = null;
        nextDue = TimeSpan.MaxValue;
        foreach (var module in Modules)
        {
            ReviewCutShortProbe(bus, module, now);
            nextDue = Durations.Min(nextDue, module.Timing.Due);
            if (module.Timing.Due <= now && (next is null || module.Timing.Deadline < next.Timing.Deadline))
            {
                next = module;
            }
        }

        return next;
    }

    /// <returns>False if it was broken off.</returns>
    public bool Poll(Inquirer bus, ScannedModule module, Func<bool> shouldBreakOff)
    {
        var started = bus.Line.Clock.Now;
        var answers = module.State switch
        {
            ModuleState.Untried => TryFirst(bus.Line, module),
            ModuleState.Offline => Probe(bus, module),
            _ => true,
        };
        if (answers)
        {
            return module.Scan(bus, OthersAnswer(module), shouldBreakOff)?.Kind != TroubleKind.BrokenOff;
        }

        module.Fail(bus.Line, Trouble.Silent, started, OthersAnswer(module));
        return true;
    }

    /// <summary>A value may be as late as two rounds of the whole bus, which is how an overloaded one runs, and no later.</summary>
    public void AgeOverdueValues(Exchanger line)
    {
        var round = TimeSpan.Zero;
        foreach (var module in Modules)
        {
            round += module.IsAlive ? Durations.Max(module.Timing.Duration, module.Driver.Station.SlowestResponse) : TimeSpan.Zero;
        }

        var grace = Durations.Max(ShortestGrace, 2 * round) + line.Options.Line.WireTime(IdentificationCharacters);
        foreach (var module in Modules)
        {
            module.AgeIfOverdue(line.Clock.Now, grace);
        }
    }

    private static long Disturbances(Inquirer bus) => bus.Misses + bus.Line.Counters.BadReplies + bus.Line.Strays.Frames;

    /// <summary>A slow module's reply to a short probe shows up later, whole or as a collision; it then gets a probe of full length.</summary>
    private static void ReviewCutShortProbe(Inquirer bus, ScannedModule module, TimeSpan now)
    {
        if (module.CutShort is not { } probe)
        {
            return;
        }

        if (Disturbances(bus) != probe.Disturbances)
        {
            module.Timing.Hasten(now);
        }
        else if (now > probe.Until)
        {
            module.CutShort = null;
        }
    }

    /// <summary>At the start every module gets its retries, as far as its part of the first round allows.</summary>
    private bool TryFirst(Exchanger line, ScannedModule module)
    {
        var probe = module.Driver.Probe;
        var left = line.WireTime(probe) + Durations.Max(FirstRound / Modules.Length, ShortestFirstTry);
        for (var attempt = 0; attempt <= line.Options.Retries && (attempt == 0 || left >= line.Timeout(probe)); attempt++)
        {
            if (line.Send(probe, Durations.Min(left, line.Timeout(probe))) != Outcome.NoReply)
            {
                return true;
            }

            left -= line.Timeout(probe);
        }

        return false;
    }

    private bool Probe(Inquirer bus, ScannedModule module)
    {
        var (line, probe) = (bus.Line, module.Driver.Probe);
        var full = line.Timeout(probe);
        var mayBeSlow = module.CutShort is { } earlier && earlier.Disturbances != Disturbances(bus);
        var wait = mayBeSlow ? full : Durations.Min(full, Allowance(line, module));
        var started = line.Clock.Now;
        var answers = line.Send(probe, wait) != Outcome.NoReply;

        // The late reply is booked only once it has ended and the line has been silent, hence the second timeout.
        module.CutShort = answers || wait == full ? null : new(started + (2 * full), Disturbances(bus));
        return answers;
    }

    /// <summary>How long a probe may wait: its part of the probes' share, or longer while no working module wants the bus.</summary>
    private TimeSpan Allowance(Exchanger line, ScannedModule probed)
    {
        var (silent, idle) = (0, ScanTiming.LongestBackOff);
        foreach (var module in Modules)
        {
            silent += module.State == ModuleState.Offline ? 1 : 0;
            idle = module.IsAlive ? Durations.Min(idle, module.Timing.Due - line.Clock.Now) : idle;
        }

        var allowance = Durations.Max(probed.Timing.BackOff * ProbeShare / silent, Durations.Min(idle, ScanTiming.LongestBackOff / silent));
        return Durations.Max(allowance, line.WireTime(probed.Driver.Probe) + ShortestProbeWait);
    }
}
