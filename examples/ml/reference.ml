(* It has no type. With `--lang ml+unrestricted` it has one, and goes wrong. *)
let r = ref (fun x -> x) in
r := (fun n -> n + 1);
!r true
