/* Every number that can change a verdict, refuse an input or bound work. docs/limits.md has those
   that a user can meet.

   A row gives a name, a value, a unit and a meaning. A value whose unit has a star is multiplied by
   the effort. A "unit" is what Z3 counts as its resource, and a "step" is one use of a rule. */
#ifndef LIMITS_H
#define LIMITS_H

/* clang-format off */
enum {
  /* Arguments of the plugin and the command. */
  MAX_EFFORT = 10000,               /* times    The effort of a check or a query. */
  MAX_STACK_ARGUMENT = 1000000,     /* frames   The plugin's `stack=`. */
  MAX_DEPTH_ATTRIBUTE = 1000000000, /* frames   A larger equivcheck_max_depth is read as this. */
  MAX_BUDGET = 1000000,             /* seconds  The plugin's `budget=`. */
  LEAST_CACHE_SIZE = 16 << 10,      /* bytes    Of `cache-size=`. */
  MAX_JOBS = 1024,                  /* workers  Of `check -j`. */
  MAX_SHARDS = 100000,              /* shards   Of `check --shard`. */

  /* Workers and their files. */
  WORKER_SECONDS = 120,             /* seconds*  CPU time for one pair. */
  WORKER_STARTS = 3,                /* attempts  To start a worker. */
  WORKER_MEMORY = 1900,             /* MiB       A worker's address space. */
  THREAD_STACK = 512,               /* MiB       The stack of a thread that proves. */
  WORKER_TERMS_KEPT = 600000,       /* terms     Kept between the pairs of one function. */
  WORKER_TERMS_KEPT_ANYWAY = 20000, /* terms     Kept between functions. */
  POOL_WAITING_BYTES = 32 << 20,    /* bytes     Of tasks that wait for a worker. */
  CHECK_OPEN_CAPTURES = 128,        /* captures  Checked at the same time. */
  CAPTURE_FRAME_BYTES = 1 << 30,    /* bytes     A larger frame is refused. */
  CACHE_PATIENCE = 20000,           /* ms        To wait for a locked cache. */
  EXPORT_MARGIN = 10,               /* times     An export's effort, as new names change the solver's luck. */

  /* What `budget=` counts. Work is about a nanosecond on the machine of docs/figures.md. */
  WORK_PER_SECOND = 1000000000, /* work  That a second of the budget buys. */
  PAIR_WORK = 50000,            /* work  For each request. */
  TERM_WORK = 350,              /* work  For a new term. */
  STEP_WORK = 450,              /* work  For a step. */
  SOLVER_UNIT_WORK = 200,       /* work  For a unit. */
  EVALUATION_WORK = 35,         /* work  For a native operation of the fuzzer. */

  /* The size of a function, in lowered statements. */
  SMALL_FUNCTION = 38,    /* statements  Below it, every constant that is held is addressable. */
  MEDIUM_PAIR = 75,       /* statements  Above it, a proof gets half the budget. */
  LARGE_PAIR = 125,       /* statements  From here on, only easy counterexamples are sought. */
  HUGE_PAIR = 700,        /* statements  Above it, a proof gets a third of the budget. */

  /* Lowering. */
  MAX_SSA_NAMES = 200000,       /* names    A function with more is unsupported. */
  MAX_VALUE_BYTES = 1 << 16,    /* bytes    A larger aggregate is passed and returned as a digest. */
  MAX_LANES = 256,              /* lanes    Of a vector. An operation's text may grow with the square. */
  MAX_CONSTANT_BYTES = 1 << 16, /* bytes    Of a constant whose contents are known. */
  MAX_INITIAL_BYTES = 2048,     /* bytes    Of a variable whose initial value is described. */
  MAX_MEASURED_STRING = 256,    /* bytes    Of a literal that the rules measure, with no call. */
  MAX_REFERENCE_NESTING = 200,  /* levels   Of a memory reference. */
  MEMBERS_VISITS = 2048,        /* members  Of a type, which may have far more than it has bytes. */
  MEMBERS_NESTING = 32,         /* levels   Of a type whose members are listed. */
  MAX_PADDED_BYTES = 1024,      /* bytes    Of a type whose padding is known. */
  LAYOUT_NESTING = 8,           /* levels   Of a type that is described for findings. */
  LAYOUT_FIELDS = 256,          /* fields   Of one record there. */
  LAYOUT_FURTHER_FIELDS = 32,   /* fields   Of all the records that are only pointed to. */
  LAYOUT_PARTS = 4096,          /* types    Of one description. */
  FINGERPRINT_BYTES = 256,      /* bytes    A larger initializer is known by its address alone. */
  RESTRICT_NESTING = 8,         /* levels   Of members whose `restrict` two versions must share. */
  TYPE_NAME_NESTING = 8,        /* levels   Of a type that is told from others by its name. */

  /* The bodies of callees. */
  BODIES_SIZE = 7500,        /* statements  Of all the bodies that are pasted into a pair. */
  BODIES_NESTING = 12,       /* calls       Of bodies within bodies. */
  BODIES_CALLER_SIZE = 1100, /* statements  Of a pair that gets bodies for calls that did not change. */
  BODIES_SMALL_SIZE = 300,   /* statements  Of those bodies. */
  REHEARSAL_SIZE = 2800,     /* statements  Of the distinct callees of a rehearsal. */
  REHEARSAL_TARGETS = 60,    /* functions   That an indirect call may reach there. */
  MAX_CALL_TARGETS = 4,      /* functions   That a counterexample may take a pointer for. */
  INLINE_COPIES = 2000,      /* bodies      Pasted into one side. */
  INLINE_INDIRECT_DEPTH = 3, /* calls       Down to which indirect calls get bodies. */

  /* The language .lctrs. */
  MAX_SOURCE_BYTES = 64 << 20, /* bytes       Of a file. */
  MAX_APPLICATIONS = 1000000,  /* symbols     Applied by a file, or in what one `let` stands for. */
  MAX_TERM_NESTING = 2000,     /* levels      Of a term or a quotation. */
  MAX_INCLUDE_DEPTH = 64,      /* levels      Of includes and of sections. */
  MAX_SORTS = 256,             /* sorts       Of a signature. */
  MAX_WIDTH = 1 << 20,         /* bits        Of a number. */
  MAX_ARITY = 32,              /* arguments   Of a symbol. */
  MAX_RULE_VARIABLES = 48,     /* variables   Of a rule. */
  MAX_PARAMETERS = 4,          /* parameters  Of a semantics. */
  MAX_LOOPS = 128,             /* loops       Of a certificate. A Scope has a bit for each. */
  MAX_BOUND = 10000000,        /* steps       A query's `bound`. */
  DEFAULT_BOUND = 100,         /* steps       That of a `prove` that states none. */
  DEFAULT_RUN_BOUND = 10000,   /* steps       That of a `run` that states none. */

  /* Rewriting and the simplifier. */
  MAX_REWRITE_NESTING = 20000, /* axioms      Applied within each other to normalise one term. */
  MAX_REWRITES = 2000000,      /* axioms      Applied in all to normalise one term. */
  POSITION_DEPTH = 48,         /* levels      Anything deeper differs as a whole. */
  SUCCESSOR_UNFOLDINGS = 8,    /* unfoldings  Of defined symbols, to find a step. */
  SUBSUMPTION_UNFOLDINGS = 4,  /* unfoldings  Of defined symbols, to match two terms. */
  CHOICE_WITNESSES = 8,        /* terms       Tried for one existential variable. */
  CHOICE_INSTANCES = 256,      /* instances   Tried for all of them together. */
  MAX_FLAT = 12,               /* operands    Of a flattened operation. Few keep terms shared. */
  OVERWRITE_REACH = 24,        /* writes      How far back a write looks for those that it replaces. */
  MAX_SHORT_SPLICE = 32,       /* bytes       A splice this short is a write of a load. */
  MAX_UNFOLDED_BYTES = 1024,   /* bytes       Longer tables and loads stay uninterpreted. */

  /* Entailment. */
  CONTEXT_GUARDS = 24,            /* places      That the guard of one fact names. */
  PREMISE_CANDIDATES = 600,       /* facts       Rated for one goal. */
  PREMISE_VISITS = 60,            /* subterms    Visited to rate one. */
  PREMISE_DEPTH = 3,              /* levels      To which it is opened. */
  ABSTRACTION_RELATED = 48,       /* terms       Loads and objects that lemmas relate. */
  ABSTRACTION_CONNECTING = 100,   /* subterms    Visited for each level, to connect a fact to a goal. */
  ABSTRACTION_CONNECTIVES = 6000, /* subterms    Opened in a coarse abstraction. */
  SMALL_GOAL = 600,               /* subterms    A goal this small may be taken for one about bits. */
  SPLIT_CASES = 24,               /* cases*      Of one goal. */
  SPLIT_UNITS = 200000,           /* units*      To find the next case. */
  SPLIT_DEPTH = 3,                /* levels      To which a case resolves choices. */
  SPLIT_WRITES = 24,              /* writes      Passed to find what two memories share. */
  NARROW_WRITES = 20000,          /* writes      Of a memory that is compared write by write. */
  NARROW_PIECES = 64,             /* pieces      Into which one access is cut. */
  NONLINEAR_UNITS = 2000000,      /* units       For a query with products left uninterpreted. */
  NONLINEAR_EXACT_UNITS = 200000, /* units       For one with real products. */
  NONLINEAR_UNFOLDINGS = 2,       /* unfoldings  Of defined symbols in either. */
  NONLINEAR_PRODUCTS = 40,        /* products    That lemmas relate to each other. */
  NONLINEAR_SUMMANDS = 24,        /* summands    Of a product that is multiplied out. */

  /* What a call of a solver is charged. */
  SOLVER_CALL_COST = 1000,      /* units    For a call of Z3, beside what it counts itself. */
  SOLVER_TERM_COST = 50,        /* units    For each term. */
  SOLVER_COARSE_TERM_COST = 10, /* units    For each term of a coarse query. */
  SOLVER_DISCOUNT = 4,          /* divisor  For a proof, so that a budget mostly limits wasted work. */
  CDCL_WORK_PER_UNIT = 16,      /* work     Of the decision procedure, that takes as long as a unit. */
  SMT_FREE_GATES = 100000,      /* gates    Of any circuit. Z3 counts no units while it builds one. */
  SMT_UNITS_PER_GATE = 4,       /* units    That buy a further gate, of about a kilobyte. */
  SMT_GATES_THAT_SPOIL = 40000, /* gates    A context that held more is slow, and is replaced. */

  /* The decision procedure. */
  CDCL_FIRST_REACH = 6,      /* levels      How far from the goal it looks at first. */
  CDCL_REACH = 250,          /* levels      How far it ever looks. */
  CDCL_NEAR = 12,            /* levels      An operation that a model gets wrong is blamed up to here. */
  CDCL_ALIGNMENT_REACH = 60, /* levels      From here on, facts about low bits are always taken. */
  CDCL_VISITS = 48,          /* subterms    Visited to rate a fact. */
  CDCL_FOREIGN = 4,          /* unknowns    That count against a fact that brings them in. */
  CDCL_BROKEN = 6,           /* facts       Taken at once, of those that a model breaks. */
  CDCL_FIRST_OPEN = 4,       /* facts       Taken at first, of those that it leaves open. */
  CDCL_BRANCHINGS = 6,       /* branchings  On an unknown with many values, which need not end. */
  CDCL_FEW_STEPS = 8,        /* values      An unknown with so few is tried value by value. */
  CDCL_FREE_PIVOTS = 30,     /* pivots      Of one check, before Bland's rule makes sure that it ends. */
  CDCL_FEW_VALUES = 64,      /* values      An operand with so few is tried value by value. */
  CDCL_CHOICE_DEPTH = 3,     /* levels      To which a choice is sought in an operand. */
  CDCL_CORRECTIONS = 3,      /* lemmas      On single values of one operation. */
  CDCL_CONGRUENCES = 12,     /* lemmas      Of congruence, for one model. */
  CDCL_ARGUMENTS = 48,       /* arguments   That differ in one of those. */
  CDCL_DISTANCES = 70,       /* distances   A load that may overlap a write at more is halved. */
  CDCL_PARTS = 40,           /* summands    Of a linear form. */
  CDCL_MAGNITUDE = 100,      /* bits        Of its value. More would soon overflow the simplex. */
  CDCL_PRODUCTS = 16,        /* summands    Of a product that is multiplied out. */
  CDCL_MASK_RUNS = 6,        /* runs        Of equal bits, in a mask that is taken apart. */

  /* The kernel and the tactics. */
  MAX_LEMMA_CHAIN = 4,         /* lemmas       Used in the result of another. */
  REFINEMENT_STEPS = 200000,   /* steps*       Of one side of a refinement. */
  REFINEMENT_UNITS = 800000,   /* units*       For a refinement. */
  BRANCHES_PER_STEP = 128,     /* branches     A step counts once more for each so many before it. */
  PASSAGE_STEPS = 2,           /* steps        Of a block that is only passed through. */
  ALIGN_PATIENCE = 4,          /* failures*    After these less is tried; after ten times more, nothing. */
  OBLIGATIONS_OPEN = 3,        /* obligations  Past so many open ones, the rest are not tried. */
  FAR_ITERATION_BITS = 48,     /* bits         Of a count that no loop over memory reaches. */
  SIMULATION_UNITS = 50000000, /* units*       For one of the paper's problems. */
  SIMULATION_SEQUENTS = 50000, /* sequents*    Of one proof. */
  SIMULATION_TRAIL = 20000,    /* states*      Of the right side, kept for one goal. */
  SIMULATION_NARROW = 32,      /* branches     Past these, the infeasible ones are worth finding. */

  /* Aligning loops. */
  PORTFOLIO_SHARES = 3,        /* times       The budget of vectorized or unrolled loops. */
  PORTFOLIO_LATER_PART = 4,    /* divisor     Of the budget, for a later attempt of another kind. */
  PORTFOLIO_STEPS = 1500,      /* steps*      A longer run gets no attempts that seldom work. */
  UNROLLED_ITERATIONS = 20,    /* iterations  Of a loop with no partner. GCC peels at most 16. */
  SCHEDULE_UNROLL_FACTOR = 64, /* iterations  Of one side, for one of the other. */
  SCHEDULE_HEAD = 17,          /* iterations  Of a prologue whose length is not known. */
  SCHEDULE_UNROLLED = 2100,    /* iterations  Of a loop with a known count that is run to its end. */
  SCHEDULE_POINTS_AFTER = 3,   /* points      After a loop, searched for values that outlive it. */
  PROFILE_DRY_RUNS = 8,        /* dry runs    To profile a side, beside two for each loop. */
  PROFILE_MARKS = 60,          /* marks       Of one loop's profile. */
  PROFILE_OFFSET = 1 << 16,    /* bytes       A larger offset is not taken for a field. */
  UNROLLING_POINTS = 1500,     /* points      Of a side that is unrolled completely. */
  UNROLLING_STEPS = 4000,      /* steps       Of its concrete runs. */
  UNROLLING_EFFORT = 8,        /* times       The effort of that proof. */

  /* Guessing invariants. */
  HOUDINI_DRY_RUNS = 60,      /* dry runs    To find the values that loops carry. */
  HOUDINI_ATTEMPTS = 12,      /* attempts    At a proof, with fewer candidates in each. */
  HOUDINI_STEP_COST = 3,      /* units       Charged for a step, since a schedule needs many runs. */
  GUESS_INVARIANTS = 40,      /* candidates  For one loop. */
  GUESS_MEASURES = 8,         /* measures    For one loop. */
  GUESS_LEMMAS = 400,         /* lemmas      For one loop. */
  GUESS_RELATIONS = 4,        /* candidates  For one variable, where none is sure. */
  GUESS_PROMOTED = 8,         /* writes      Of a loop whose stores may be promoted to registers. */
  GUESS_SLOPE_DEPTH = 8,      /* levels      To which a term is opened to find its step. */
  GUESS_RELATED = 200,        /* terms       That may be related to an induction variable. */
  GUESS_DISTANCE = 4096,      /* difference  Between two that are. */
  GUESS_RANGES = 16,          /* ranges      Of arrays that one loop sweeps. */
  GUESS_ELEMENT_BYTES = 4096, /* bytes       Of an access there. */
  GUESS_REDUCTION_PERIOD = 8, /* lanes       Of reductions that are interleaved. */
  GUESS_REDUCTION_PARTS = 24, /* variables   That may hold parts of one reduction. */
  AFFINE_COLUMNS = 12,        /* variables   Of an affine relation. */
  AFFINE_RUNS = 4,            /* runs        From which it is guessed. */
  AFFINE_ITERATIONS = 8,      /* iterations  Of each. */
  VALUATIONS = 4,             /* valuations  On which a candidate is tested. */
  VALUATION_TRIES = 24,       /* attempts    To find those that enter the loop. */
  HULL_DENOMINATOR = 32,      /* value       Of a fraction in a guessed equation. */
  HULL_COEFFICIENT = 1 << 30, /* value       Of a coefficient there. */

  /* The search for the paper's problems. */
  SAMPLED_RUNS = 200,             /* runs        That are kept. */
  SAMPLED_DRAWS = 4000,           /* inputs      Drawn to get them. */
  SAMPLED_GUIDED = 2,             /* inputs      Of the first, which the solver provides. */
  SAMPLED_STEPS = 40000,          /* steps*      Of all runs together. */
  SAMPLED_RUN_STEPS = 700,        /* steps*      Of one. */
  SAMPLED_INPUTS = 24,            /* inputs      That a conjecture may mention. */
  SAMPLED_MEASURES = 12,          /* measures    Tried for a side that waits. */
  SAMPLED_BITS = 512,             /* bits        A run with a larger number is dropped. */
  SAMPLED_RETRIES = 20,           /* attempts    At one step of a run. */
  SAMPLED_LITERALS = 32,          /* literals    Of the programs, used as inputs. */
  SAMPLED_FAILURE_COST = 50000,   /* steps       Charged for a run that passes a limit of rewriting. */
  PRODUCT_PASSES = 3,             /* visits      A vertex that is met more often needs a circularity. */
  PRODUCT_UNROLL_FACTOR = 4,      /* iterations  Of one side, for one of the other. */
  PRODUCT_POSITIONS = 32,         /* positions   Compared to line the sides up. */
  PRODUCT_EVIDENCE = 3,           /* iterations  That must support an alignment. */
  PRODUCT_VISITS = 6,             /* visits      Of one run to a vertex, after which few are kept. */
  CONJECTURE_COLUMNS = 96,        /* terms       Of its equations. */
  CONJECTURE_RANGES = 40,         /* terms       Whose ranges it states. */
  CONJECTURE_FACTS = 200,         /* facts       Of other kinds. */
  CONJECTURE_NEAR = 3,            /* difference  A bound is kept while it is this near to 0 or a literal. */
  CONJECTURE_MODULUS = 64,        /* value       Of a congruence. */
  CONJECTURE_MAGNITUDE = 1 << 30, /* value       Of a number whose range is followed. */
  CONJECTURE_OBSERVATIONS = 4,    /* states      After these, what was seen counts as firm. */
  CONJECTURE_RUNS = 6,            /* runs        After these, what never varied is taken for constant. */
  SUMMARY_ARGUMENTS = 16,         /* arguments   Of a function that stands for a loop. */
  INDUCTION_SEGMENT = 1000,       /* steps*      Of one side between two iterations. */
  INDUCTION_STEPS = 300000,       /* steps*      In all. */
  INDUCTION_WEAKENINGS = 150,     /* times*      That conjectures are weakened. */
  INDUCTION_CUT_POINTS = 24,      /* points      That get a circularity. */
  INDUCTION_NARROW = 8,           /* branches    Past these, the infeasible ones are worth finding. */
  DISPROOF_TRIES = 400,           /* inputs*     Tried for a counterexample. */
  DISPROOF_RUN_STEPS = 20000,     /* steps*      Of one run. */
  DISPROOF_STEPS = 300000,        /* steps*      To find one, and again to shrink it. */
  DISPROOF_SHRINKS = 1000,        /* attempts    To shrink one value. */

  /* Fuzzing. Its work counts native operations. */
  NATIVE_THEORY_WORK = 20,         /* work        Charged for an operation that is left to the simplifier. */
  NATIVE_LIBM_WORK = 200,          /* work        Charged for a function of libm. */
  THOROUGH_EFFORT = 12,            /* times       The effort of `compare`, whose user waits longer. */
  PARTIAL_EFFORT = 16,             /* times       That of a rehearsal for `partial`, which is trusted more. */
  FUZZ_HIGH_EFFORT = 8,            /* times       From this effort on, long runs are afforded. */
  FUZZ_BROAD_WORK = 250000,        /* work*       For random inputs. */
  FUZZ_STALE_WORK = 60000,         /* work*       For those, since the last that reached new code. */
  FUZZ_SAMPLES = 40,               /* inputs      Tried even so. */
  FUZZ_LONG_WORK = 600000,         /* work*       For runs of many iterations. */
  FUZZ_LONG_RUNS = 6,              /* attempts*   At such a run. */
  FUZZ_EDGE_WORK = 400000,         /* work*       For inputs just short of undefined behaviour. */
  FUZZ_INITIAL_WORK = 1500000,     /* work        For the run from the program's initial state. */
  FUZZ_SHRINK_WORK = 4000000,      /* work*       To shrink a counterexample. */
  FUZZ_FIRST_RUN_WORK = 2500,      /* work        For one run, at first. */
  FUZZ_RUN_WORK = 20000000,        /* work        For one run, at most. */
  FUZZ_RUN_MEMORY = 400,           /* MiB         For the runs of both sides on one input. */
  FUZZ_STEP_WORK = 10,             /* work        Allowed for each step of a long run. */
  FUZZ_EXPANSIONS = 2500,          /* steps*      Derived symbolically, to be run natively. */
  FUZZ_INITIAL_EXPANSIONS = 30000, /* steps       The same from the initial state. */
  FUZZ_KEPT_INPUTS = 300,          /* inputs      Of a run, that later ones start from. */
  FUZZ_FLIPS = 3,                  /* attempts*   To flip one comparison. */
  FUZZ_REPAIRS = 6,                /* attempts    To make a run defined. */
  FUZZ_REJECTIONS = 3,             /* replays     That show no fault, before it gives up. */
  FUZZ_STEERINGS = 8,              /* attempts*   To make floats equal. */
  FUZZ_FEW_ITERATIONS = 20,        /* iterations  A loop with more is long. */
  FUZZ_ITERATIONS = 200000,        /* iterations  A larger constant is not taken for a loop's count. */
  FUZZ_SHORT_REPLAY = 3000,        /* steps       A longer run is shrunk before it is replayed. */
  FUZZ_REPLAY_STEPS = 200000,      /* steps*      Of a replay. */
  MAX_REPLAY_STEPS = 1600000,      /* steps       Of a replay, whatever the effort. */
  FUZZ_CONSTANTS = 200,            /* constants   Of the programs, used as inputs. */
  FUZZ_CHOICES = 8,                /* values      Among which a rule lets the environment choose. */
  FUZZ_EXACT_VISITS = 20,          /* visits      To one place, each of which counts as new coverage. */
  FUZZ_RANGE_EDGE = 32,            /* bytes       Compared at each end of a long range. */
  STEERING_GOALS = 6,              /* equations   Between floats, solved together. */
  STEERING_INPUTS = 6,             /* inputs      Tried for each. */
  STEERING_SECANTS = 24,           /* steps       Of the secant method. */
  STEERING_NEIGHBOURS = 4,         /* floats      Tried around its result. */

  /* Bounded model checking and replay. */
  BMC_STEPS = 4000,            /* steps*     Of one side. */
  BMC_TERMS = 3000,            /* subterms*  Of a formula with memory unfolded. */
  BMC_UNITS = 600000,          /* units*     For a pair. */
  BMC_QUERY_UNITS = 400000,    /* units*     For one query. */
  BMC_SHRUNK_INPUTS = 12,      /* inputs     That are made small. */
  BMC_SHRINK_UNITS = 300000,   /* units      For one attempt at that. */
  EARLIEST_SLOWDOWN = 4,       /* times      The steps of the first snapshot, for one of a later one. */
  EARLIEST_EXTRA_STEPS = 4000, /* steps      That it may take beside those. */
  REPRODUCER_INPUTS = 20000,   /* inputs     Of a finding that gets a program to reproduce it. */
  REPRODUCER_BLOCKS = 64,      /* blocks     Of memory there. */

  /* Recursion and the depth of the stack. */
  CLIMB_REACH = 2,                 /* calls       On n - 1, n - 2 and so on, of a function under Climb. */
  LAST_CALL_JUMPS = 32,            /* jumps       Between a last call and the return. */
  REFUTED_DEPTH = 4,               /* frames      To which a recursion is unrolled for a counterexample. */
  LINK_POINTS = 6000,              /* points      Of a linked program. */
  DEPTH_EXACT_POINTS = 600,        /* points      Of one whose frames each have their own, for a proof. */
  OVERFLOW_EXACT_POINTS = 1500,    /* points      The same, to find an overflow. */
  DEPTH_UNROLLED = 70,             /* frames      To which a recursion is unrolled for either. */
  OVERFLOW_SYMBOLIC_STEPS = 30000, /* steps*      Of the symbolic run that seeks one. */
  OVERFLOW_TERMS = 20000,          /* subterms*   Of its formula. */
  OVERFLOW_UNITS = 1500000,        /* units*      To solve that. */
  OVERFLOW_GUESSES = 3,            /* inputs      Tried at random, for each parameter. */
  OVERFLOW_FRAME_STEPS = 80,       /* steps*      Of a concrete run, for each frame that is allowed. */
  OVERFLOW_SPARE_STEPS = 3000,     /* steps*      That it may take beside those. */
  OVERFLOW_STEPS = 400000,         /* steps*      Of all concrete runs. */
  MEASURE_FUNCTIONS = 16,          /* functions   Of a recursion that a measure may bound. */
  MEASURE_PARAMETERS = 8,          /* parameters  That a measure may use. */
  MEASURE_LEVELS = 1 << 20,        /* frames      To which it is followed down. */
  MEASURE_SMALL_BOUND = 1 << 8,    /* value       The first bound that is tried for an argument. */
  MEASURE_SAMPLES_TRIED = 120,     /* inputs      Run for each call. */
  MEASURE_SAMPLES_KEPT = 16,       /* inputs      That reach it, on which a measure is tested first. */
  MEASURE_EFFORT = 16,             /* times       The effort of the few questions that pass those tests. */
  TARGETS_FOLLOWED = 4096,         /* values      Followed to find the targets of an indirect call. */
  TARGETS_OFFSET_DEPTH = 8,        /* operations  Of an index into a table of functions. */
  TARGETS_ADDRESS_DEPTH = 8,       /* operations  Of the address in a call that was emitted. */
  KEPT_FRAME_BLOCKS = 16,          /* blocks      After a call, searched for why it kept its frame. */

  /* The audit. */
  AUDIT_UNITS = 10000,          /* units*    Of cvc5's, for an attempt at a script. */
  AUDIT_SECONDS = 1,            /* seconds*  CPU time for an attempt, if the units do not end it. */
  AUDIT_MEMORY = 2048,          /* MiB       The address space of cvc5. */
  AUDIT_PROCESS_SCRIPTS = 1000, /* scripts   After so many, cvc5 is started afresh. */
  AUDIT_SCRIPT_SIZE = 6000,     /* terms     Of a script, with each byte of an access as one. */
  AUDIT_SHORT_RANGE = 32,       /* bytes     Of a `typed` that is spelled out. */
  AUDIT_NEAR_SURVEY = 24,       /* terms     Of a rewrite's left side, searched for those of its right. */
  AUDIT_FAR_SURVEY = 600,       /* terms     The same, if some were not found. */
  AUDIT_INNER = 400,            /* rewrites  Within one, that may be assumed. */
};

/* Values that are tried in turn. */
#define UNROLLING_ITERATIONS 10, 34, 66                            /* Of a complete unrolling. */
#define FUZZ_LONG_ITERATIONS 300, 4200, 9000, 33000, 66000, 132000 /* Of a long run. */
#define BMC_ITERATIONS 2, 5, 18                                    /* Of bounded model checking. */
#define OVERFLOW_ITERATIONS 1, 3                                   /* The same, for an overflow. */
#define DEPTHS_TRIED 6, 20, DEPTH_UNROLLED                         /* Frames of a recursion. */

/* A row for each AbstractionLevel from TRY_GLANCE on. See entail/refine_abstraction.c.
    reach  opening  deepening  sweeps  facts foreign depth  members*  units* */
#define ABSTRACTION_LEVELS \
  {    40,      16,        30,      1, {   6,      0,    0},    2000,  40000}, \
  {  3000,     100,       100,      1, {  20,      0,    2},   20000, 200000}, \
  {   150,      60,        80,      1, {  20,      1,    2},     400,  60000}, \
  {   500,     200,       300,      2, {  40,      2,    3},     600, 120000}, \
  {  1500,    1500,      1500,      3, {  60,      4,    5},     200, 200000}

/* For the same levels, the decision procedure's reach, and its work*. */
#define CDCL_LEVELS {10, 20000}, {16, 40000}, {25, 150000}, {90, 1000000}, {200, 2000000}

/* The layers of a claim that an audit opens at each level, and of what. See checker/audit/claim.c. */
#define AUDIT_REWRITE_LEVELS \
  {1, SCOPE_CONNECTIVES}, {3, SCOPE_CONNECTIVES}, {1, SCOPE_ARITHMETIC}, {1, SCOPE_ARITHMETIC}, \
  {1, SCOPE_ARITHMETIC}, {2, SCOPE_ARITHMETIC}, {3, SCOPE_ARITHMETIC}, {8, SCOPE_ARITHMETIC}, \
  {48, SCOPE_ARITHMETIC}, {1, SCOPE_ALL}, {2, SCOPE_ALL}, {4, SCOPE_ALL}
#define AUDIT_ENTAILMENT_LEVELS \
  {3, SCOPE_ALL}, {3, SCOPE_ALL}, {4, SCOPE_ALL}, {6, SCOPE_ALL}, {12, SCOPE_ALL}
/* clang-format on */

#endif
