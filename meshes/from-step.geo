// From a STEP file to a pad's mesh. Put in your file's name and heights, then: gmsh -3 from-step.geo
// To try it on the drilled pad, first run: gmsh drilled-pad.geo -0 -o pad.step
SetFactory("OpenCASCADE");
Geometry.OCCTargetUnit = "MM";  // whatever the file's own unit
Merge "pad.step";
Coherence;  // fuses the solids, so that they share their nodes where they touch

// Here the groups are picked by their heights along the shaft's axis. Gmsh's window lets you click on them instead:
// Geometry > Physical groups > Add.
face = 0; bond = 2; back = 28;
far = 1e4; near = 0.01;
Physical Surface("face") = Surface In BoundingBox{-far, -far, face - near, far, far, face + near};
Physical Surface("back") = Surface In BoundingBox{-far, -far, back - near, far, far, back + near};
Physical Surface("duct") = Surface In BoundingBox{-far, -far, bond + near, far, far, back - near};
Physical Volume("babbitt") = Volume In BoundingBox{-far, -far, face - near, far, far, bond + near};
Physical Volume("steel") = Volume In BoundingBox{-far, -far, bond - near, far, far, back + near};

Mesh.MeshSizeMax = 10;
Field[1] = MathEval; Field[1].F = Sprintf("5.5 + 0.4 * Abs(z - (%g))", face); Background Field = 1;  // finer at the face
Mesh.MeshSizeFromCurvature = 5;  // cells round a duct
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;  // so that curved walls are curved
Mesh.HighOrderOptimize = 1;  // unfolds the cells that their curved edges fold
