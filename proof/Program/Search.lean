import Program.Rivals.Building
import Program.Rivals.Sieve
import Program.Search.Endings
import Program.Search.Openings

/-! The whole search: step 13. `Treecsf.sound` says what its answer means.

All cores work on one copy of the tables. To the logic, `(Task.spawn f).get` is `f ()`. An argument
marked `@&` is borrowed, so that the cores do not contend for its count of references. -/
namespace Treecsf

/-- Separate the rivals of `d`, which is at level `j`, and of all that descends from it through the
higher levels. The first tie ends the work. -/
def descend (E : @& Endings) (j : Nat) (tally : Tally) (d : Difference) : List Level → Tally
  | [] => E.separate j d tally
  | L :: higher =>
    if tally.tie.isSome then tally else
      (L.successors d).foldl (descend E (j + 1) · · higher) (E.separate j d tally)

/-- The jobs of one level and one part are dealt to 128 tasks. -/
def Job.task (job : Job) : Word := .ofBits (job.tag.slot 128).toUInt64

/-- Tasks that descend from each opening of these levels whose job is `taken`. -/
def openAll (E : Endings) (taken : Job → Bool) : List Level → List (Task Tally)
  | [] => []
  | L :: higher =>
    let shares := Index.of (L.jobs.filter taken).toArray ([·.task])
    let tasks := shares.values.map fun jobs => Task.spawn fun _ =>
      jobs.foldl (init := .empty E.N) fun tally job =>
        (job.openings ()).foldl (descend E L.j · · higher) tally
    tasks ++ openAll E taken higher

/-- Wait for the tasks in turn. After a tie the others are dropped, which cancels them. -/
def collect (tally : Tally) : List (Task Tally) → Tally
  | [] => tally
  | task :: rest => if tally.tie.isSome then tally else collect (tally.add task.get) rest

/-- One of `parts` parts of the search on at most `N` vertices, by at most `K` cuts. -/
def survey (T : Table) (N K parts part : Nat) (rounds : Rounds) : Tally :=
  let W := T.weights K
  let levels := inParallel (Level.of T W (2 * (N / 2))) (List.range' 1 (N / 2))
  let taken (job : Job) := (Word.scramble job.tag.val).val % parts = part
  collect (.empty N) (openAll (.of N K T rounds) taken levels)

/-- Whether that part separates all its rivals. The names of trees leave room for `N < 512`. -/
def search (N K parts part : Nat) (rounds : Rounds := .standard N) : Bool :=
  let T := Table.upTo (N / 2)
  0 < K && T.reaches (N / 2) && (survey T N K parts part rounds).tie.isNone

end Treecsf
